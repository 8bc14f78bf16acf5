#pragma once

#include "spec/keys.h"
#include "core/laws/laws.h"

// The [material] table of a job under the confinement-shear law, or its damage form.
namespace ldpm {

namespace v1 {
class Material;
}

// `material` is the preset with the job's own keys, `given`, over it.
void resolve_strut_material(v1::Material& material, const Keys& given);

ConfinementShearParameters strut_parameters(const v1::Material& resolved);

// Throws InputError unless a strut of this modulus and length softens as Eq. 13 of Cusatis et al. 2006 needs.
void check_strut(const ConfinementShearParameters& parameters, double modulus, double length);

Material build_strut_material(const v1::JobSpec& resolved, const Mesostructure& mesh);

}  // namespace ldpm
