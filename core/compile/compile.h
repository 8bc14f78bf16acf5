#pragma once

#include <filesystem>

#include "core/models/compiled_job.h"
#include "ldpm/v1/job.pb.h"

// The three steps from a job as it was typed to a compiled one.
namespace ldpm {

// The job with the keys of its material_file under its own, and without that key. Doubts are added to `notices`.
// Throws InputError.
v1::JobSpec with_material_file(const v1::JobSpec& spec, const std::filesystem::path& inputs, Notices& notices);

// Fills in the preset and the defaults, and turns what it can into the law's own parameters. Resolving a resolved job
// changes nothing. `given` has passed check_schema. Throws InputError for keys that are missing or do not go together.
// A datasheet reads the job's sieve file or mesh from `inputs`, and adds its doubts to `notices`.
v1::JobSpec resolve(const v1::JobSpec& given, const std::filesystem::path& inputs = {}, Notices* notices = nullptr);

// Reads the job's files from `inputs`, and turns it into plain structs. `notices` are those so far. Throws InputError.
CompiledJob compile(const v1::JobSpec& resolved, const std::filesystem::path& inputs, Notices notices = {});

// Only the first two parts of that, for a drawing of a job whose test or regions may be faulty: what a mesh needs, and
// then the elastic parts and the reinforcement.
CompiledJob compile_mesh(const v1::JobSpec& resolved, const std::filesystem::path& inputs, Notices notices = {});
void compile_additions(const v1::JobSpec& resolved, const std::filesystem::path& inputs, CompiledJob& job);

}  // namespace ldpm
