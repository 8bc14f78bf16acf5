#pragma once

#include "core/loading/specimen/specimen.h"

namespace ldpm {

// A platen that no action moves before the stage `until`, which may be past the last.
struct IdlePlaten {
  std::size_t body;
  std::size_t until;
  Vec3 travel;
  bool is_glued;  // If it slides, it is left held in its own plane.
};

// Lets each float with the specimen until its stage, so that it carries neither force nor moment. It stays held in a
// way in which nothing else would resist an action, since it is then meant as a guide.
void release_idle_platens(std::span<const IdlePlaten> platens, const Specimen& specimen, const ElasticBodies& bodies,
                          Loading& loading);

}  // namespace ldpm
