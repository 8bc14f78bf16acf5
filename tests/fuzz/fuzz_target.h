#pragma once

#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <string_view>

namespace ldpm {

// Each target defines this. It may throw InputError; any other exception, like a crash, is a finding.
void fuzz(std::string_view bytes);

// Writes a file in a folder that lasts as long as the process, and returns its path.
std::filesystem::path scratch_file(const char* name, std::string_view bytes);

inline void require(bool condition) {
  if (!condition) std::abort();
}

}  // namespace ldpm
