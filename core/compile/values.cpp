#include "core/compile/values.h"

#include <fmt/core.h>

#include "common/files.h"

namespace ldpm {

std::string read_input(const std::filesystem::path& inputs, const std::string& name, std::size_t max_bytes) {
  try {
    return read_file(inputs / name, max_bytes);
  } catch (const std::system_error& error) {
    throw InputError::in_file(name, 0,
                              error.code() == std::errc::file_too_large
                                  ? fmt::format("is over the limit of {} MiB; save a smaller file", max_bytes >> 20)
                                  : "cannot be read: " + error.code().message());
  }
}

}  // namespace ldpm
