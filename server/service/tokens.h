#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "server/store/store.h"

namespace ldpm {

std::string random_bytes(int count);
std::string to_hex(std::string_view bytes);

std::string new_token();

// Tokens are 256 random bits, so a fast unsalted hash is enough.
std::string hash_token(std::string_view token);

// Makes the token in `file` the admin's, first writing a new one if there is no such file.
void install_admin_token(const std::filesystem::path& file, Store& store);

}  // namespace ldpm
