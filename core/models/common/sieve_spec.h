#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/geometry/packing/grading.h"

// The measured sieve curve of a job's [mix] table.
namespace ldpm {

namespace v1 {
class JobSpec;
class Mix;
class Validation;
}  // namespace v1

// Empty if the mix has no measured curve. `inputs` holds the uploaded files.
std::vector<Sieve> sieves_of(const v1::Mix& mix, const std::filesystem::path& inputs);

// What is doubtful in the job's sieve file.
std::vector<std::string> sieve_warnings(const v1::JobSpec& resolved, const std::filesystem::path& inputs);

// Adds the curve as it was read, if the job has one.
void report_grading(const v1::JobSpec& resolved, const std::filesystem::path& inputs, v1::Validation& verdict);

}  // namespace ldpm
