#pragma once

#include "core/loading/rig_spec.h"

namespace ldpm {

// Lets each platen float with the specimen until an action first moves it, so that it carries neither force nor moment.
// It stays held in a way in which nothing else would resist an action, since it is then meant as a guide.
void release_idle_platens(const RigSpec& spec, const Specimen& specimen, const ElasticBodies& bodies, Loading& loading);

}  // namespace ldpm
