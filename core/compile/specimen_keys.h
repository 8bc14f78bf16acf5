#pragma once

#include <filesystem>

#include "core/models/compiled_job.h"
#include "ldpm/v1/job.pb.h"

// The [specimen] table of a job.
namespace ldpm {

void resolve_specimen(v1::JobSpec& job);

inline bool is_imported(const v1::JobSpec& job) { return job.specimen().shape() == v1::Specimen::SHAPE_IMPORTED; }

// But for its grading.
SpecimenSpec compile_specimen(const v1::JobSpec& resolved, const std::filesystem::path& inputs,
                              Tessellation tessellation, Notices& notices);

}  // namespace ldpm
