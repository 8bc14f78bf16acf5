#pragma once

#include "core/loading/rig_spec.h"

// Actions that nothing resists.
namespace ldpm {

// How many actions move the specimen as a rigid body, under either control.
std::size_t count_unresisted(const Specimen& specimen, const ElasticBodies& bodies, const Loading& loading);

// A load that does so has no equilibrium. Throws InputError, which names the motion and how to stop it.
void refuse_mechanism(const RigSpec& spec, const Specimen& specimen, const ElasticBodies& bodies,
                      const Loading& loading);

}  // namespace ldpm
