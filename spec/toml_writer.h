#pragma once

#include <string>
#include <string_view>

#include "spec/schema.h"

namespace ldpm {

// A job file that reads back as exactly `message`, but with `upload_prefix` before the name of each upload.
std::string to_toml(const pb::Message& message, std::string_view upload_prefix);

// In quotes, with what TOML needs escaped.
std::string toml_string(std::string_view text);

}  // namespace ldpm
