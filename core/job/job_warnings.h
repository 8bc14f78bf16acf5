#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "spec/messages.h"

namespace ldpm {

// What is doubtful in a job and its files. A check shows these, and the summary repeats them.
std::vector<std::string> job_warnings(const v1::JobSpec& resolved, const std::filesystem::path& inputs);

}  // namespace ldpm
