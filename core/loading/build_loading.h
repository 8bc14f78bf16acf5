#pragma once

#include <functional>

#include "core/loading/rig_spec.h"

// Faults are thrown as InputError.
namespace ldpm {

// The plates of deformable platens are added to `bodies`.
Loading build_loading(const RigSpec& spec, const Specimen& specimen, ElasticBodies& bodies);

// For a specimen that is not meshed yet. It throws only for a mechanism, since other faults may be those of the skin.
void foresee_mechanism(const std::function<RigSpec()>& make_rig, const Specimen& specimen);

}  // namespace ldpm
