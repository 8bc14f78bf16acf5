#pragma once

#include "core/models/compiled_job.h"
#include "ldpm/v1/job.pb.h"

// The materials of a job, and of its regions and interfaces.
namespace ldpm {

struct LocalMaterial {
  std::string owner;    // such as "regions[0]"
  v1::Material* table;  // null where a region has none

  std::string key() const { return owner + ".material"; }
};

// Of each material but the job's own, in the order of MaterialIndex.
std::vector<LocalMaterial> local_materials(v1::JobSpec& job);

// The job's mix must be resolved. Its regions and interfaces keep only the keys in which they differ.
void resolve_materials(v1::JobSpec& job, const v1::JobSpec& preset);

// Replaces young_modulus, wherever the job has it, by `stiffening` times the E0 that gives that modulus in uniform
// strain.
v1::JobSpec with_normal_modulus(const v1::JobSpec& resolved, double stiffening = 1);

void compile_materials(const v1::JobSpec& resolved, CompiledJob& job);

}  // namespace ldpm
