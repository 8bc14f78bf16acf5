#pragma once

#include <string>

#include "spec/job_files/toml_parser.h"

namespace ldpm {

// Applies the argument of --set, such as "specimen.size[2]=200", to a parsed job. Throws InputError.
// Its place in messages is the flag and `shown`, or else the whole argument.
void apply_override(const std::string& assignment, TomlValue& job, std::string_view flag = "--set",
                    std::string_view shown = "");

// The same for a setting that stands in a file, at `place`.
void apply_override_from(const std::string& place, const std::string& assignment, TomlValue& job);

}  // namespace ldpm
