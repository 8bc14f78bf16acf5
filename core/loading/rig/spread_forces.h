#pragma once

#include "core/loading/rig_spec.h"

namespace ldpm {

// The nodal forces of 1 N, spread evenly along the force's line. Throws InputError if that leaves the specimen.
Pattern line_load(const LoadSpec& force, const Specimen& specimen);

// The weight of the specimen and its bars on each node, in N. Densities are in kg/m³.
Pattern weight_of(const Specimen& specimen, const std::function<double(const Vec3&)>& density_at);

}  // namespace ldpm
