#pragma once

#include <filesystem>

#include "core/models/compiled_job.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {

// Reads the job's files from `inputs`, and turns it into plain structs. `notices` are those so far. Throws InputError.
CompiledJob compile(const v1::JobSpec& resolved, const std::filesystem::path& inputs, Notices notices = {});

// Only its first two steps, for a drawing of a job whose test or regions may be faulty: what a mesh needs, and then the
// elastic parts and the reinforcement.
CompiledJob compile_mesh(const v1::JobSpec& resolved, const std::filesystem::path& inputs, Notices notices = {});
void compile_additions(const v1::JobSpec& resolved, const std::filesystem::path& inputs, CompiledJob& job);

}  // namespace ldpm
