#pragma once

#include "core/laws/laws.h"
#include "spec/messages.h"

// The [material] table of a job.
namespace ldpm {

namespace v1 {
class Material;
}

// The job's mix is already resolved.
void resolve_material(v1::JobSpec& job, const v1::Material& preset);

// Replaces young_modulus, if the job has it, by `stiffening` times the E0 that gives that modulus in uniform strain.
v1::JobSpec with_normal_modulus(const v1::JobSpec& resolved, double stiffening = 1);

ConcreteParameters concrete_parameters(const v1::Material& resolved);
RockParameters rock_parameters(const v1::Material& resolved);

// Throws InputError if an edge is so long that its facets would snap back.
Material build_material(const v1::JobSpec& resolved, const Mesostructure& mesh);

}  // namespace ldpm
