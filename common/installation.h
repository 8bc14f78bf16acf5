#pragma once

#include <filesystem>

namespace ldpm {

// Holds the examples and the web client, both in a build and once installed.
inline std::filesystem::path share_folder() {
  return std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path() / "share" / "ldpm";
}

}  // namespace ldpm
