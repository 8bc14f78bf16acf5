#pragma once

#include <filesystem>

#include "core/geometry/packing/grading.h"
#include "ldpm/v1/job.pb.h"

// The [mix] table of a job.
namespace ldpm {

v1::Mix resolved_mix(const v1::Mix& given, const v1::Mix& preset, Tessellation tessellation);

Grading grading_of(const v1::JobSpec& resolved, const std::filesystem::path& inputs);

}  // namespace ldpm
