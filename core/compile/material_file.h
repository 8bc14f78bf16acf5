#pragma once

#include <filesystem>

#include "common/results/notices.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {

// The job with the keys of its material_file under its own, and without that key. Doubts are added to `notices`.
// Throws InputError.
v1::JobSpec with_material_file(const v1::JobSpec& spec, const std::filesystem::path& inputs, Notices& notices);

}  // namespace ldpm
