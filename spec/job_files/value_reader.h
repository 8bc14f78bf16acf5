#pragma once

#include <string>

#include "spec/job_files/toml_parser.h"
#include "spec/schema.h"

namespace ldpm {

// Sets a field that is not a message, or appends to it if it is a list. Throws std::invalid_argument with a message
// that is worded to follow the key.
void read_value(const TomlValue& value, const pb::FieldDescriptor& field, pb::Message& message);

// How a message names a value that is out of place: "a list", "3.5".
std::string shown(const TomlValue& value);

}  // namespace ldpm
