#pragma once

#include <filesystem>

#include "common/results/notice.h"
#include "core/geometry/packing/grading.h"
#include "ldpm/v1/job.pb.h"

// The [mix] table of a job.
namespace ldpm {

v1::Mix resolved_mix(const v1::Mix& given, const v1::Mix& preset, Tessellation tessellation);

// `notes` is told how a sieve file was read.
Grading compile_mix(const v1::Mix& mix, const std::filesystem::path& inputs, std::vector<std::string>& notes,
                    Notices& notices);

}  // namespace ldpm
