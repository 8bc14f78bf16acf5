#pragma once

#include <string>

#include "common/input_error.h"
#include "common/results/notices.h"
#include "ldpm/v1/report.pb.h"

namespace ldpm {

// One line: "mix.min_size must be above 0 mm", or "mesh/tets.dat:12: ..." for a fault inside a file.
std::string describe(const v1::Problem& problem);

v1::Problem to_problem(const InputError& error);
v1::Notice to_message(const Notice& notice);

// `message` is worded to follow the key.
v1::Problem problem_at(const std::string& key, const std::string& message, bool is_missing = false);

}  // namespace ldpm
