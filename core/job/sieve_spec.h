#pragma once

#include <filesystem>
#include <vector>

#include "core/geometry/grading.h"

// The measured sieve curve of a job's [mix] table.
namespace ldpm {

namespace v1 {
class Mix;
}

// Refuses the keys that say how to read a sieve file, if there is none.
void check_sieve_keys(const v1::Mix& mix);

// Empty if the mix has no measured curve. `inputs` holds the uploaded files.
std::vector<Sieve> sieves_of(const v1::Mix& mix, const std::filesystem::path& inputs);

}  // namespace ldpm
