#pragma once

#include <span>

#include "core/geometry/elastic_bodies.h"
#include "core/mechanics/field_sink.h"

namespace ldpm {

// The tets of an elastic part, with their displacement and stress.
Patch elastic_patch(std::span<const Vec3> positions, const ElasticPart& part, std::span<const double> displacements);

}  // namespace ldpm
