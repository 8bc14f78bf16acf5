#pragma once

#include <filesystem>

namespace ldpm {

// Copies a data folder, whether or not a server is using it. `destination` must be new or empty.
void back_up(const std::filesystem::path& data, const std::filesystem::path& destination);

// Makes a data folder from a complete backup. `data` must be new or empty.
void restore(const std::filesystem::path& backup, const std::filesystem::path& data);

}  // namespace ldpm
