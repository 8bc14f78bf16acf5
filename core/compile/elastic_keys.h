#pragma once

#include <filesystem>

#include "core/models/compiled_job.h"
#include "ldpm/v1/job.pb.h"

// The [elastic] table of a job, with the files of its meshes.
namespace ldpm {

void check_elastic(const v1::JobSpec& job);

ElasticSpec compile_elastic(const v1::JobSpec& resolved, const std::filesystem::path& inputs,
                            const SpecimenSpec& specimen, Notices& notices);

}  // namespace ldpm
