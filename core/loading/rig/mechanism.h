#pragma once

#include "core/loading/specimen/specimen.h"

// Actions that nothing resists.
namespace ldpm {

namespace v1 {
class Test;
}

// How many actions move the specimen as a rigid body, under either control.
std::size_t count_unresisted(const Specimen& specimen, const ElasticBodies& bodies, const Loading& loading);

// A load that does so has no equilibrium. Throws InputError, which names the motion and how to stop it.
void refuse_mechanism(const v1::Test& resolved, const Specimen& specimen, const ElasticBodies& bodies,
                      const Loading& loading);

}  // namespace ldpm
