#pragma once

#include "core/loading/rig/platens.h"

namespace ldpm {

// Puts an elastic plate of this thickness on some faces of the specimen, with the platen behind it. A fixed plate
// shares the specimen's nodes, and a sliding one follows them along the platen's axis alone. Its nodes are registered
// in `loading`.
void add_plate(const Specimen& specimen, const Platen& platen, std::span<const Triangle> faces, double thickness,
               ElasticPart part, ElasticBodies& bodies, Loading& loading);

}  // namespace ldpm
