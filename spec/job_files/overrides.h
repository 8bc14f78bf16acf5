#pragma once

#include <string>

#include "spec/job_files/toml_parser.h"

namespace ldpm {

// Applies the argument of --set, such as "specimen.size[2]=200", to a parsed job. Throws InputError.
void apply_override(const std::string& assignment, TomlValue& job, std::string_view flag = "--set");

}  // namespace ldpm
