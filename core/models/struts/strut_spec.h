#pragma once

#include "core/laws/confinement_shear/confinement_shear.h"
#include "ldpm/v1/material.pb.h"

// The keys of [material] under the confinement-shear law, and under its damage form.
namespace ldpm {

// `material` holds the preset's keys and the job's.
void resolve_strut_material(v1::Material& material);

ConfinementShearParameters strut_parameters(const v1::Material& resolved);

// Throws InputError if a strut of this modulus and length would snap back.
void check_strut(const ConfinementShearParameters& parameters, double modulus, double length);

}  // namespace ldpm
