#pragma once

#include "core/loading/rig/rig.h"

namespace ldpm {

// What the main columns follow: the first action of the last stage, where strains count only if there is nothing else.
struct Lead {
  LoadPoint point;
  double sign;  // of the direction in which it first went
};
Lead lead_of(const RigSpec& spec, const Rig& rig);

// The four main columns, then the test's own gauges, and then its imposed strains. `first_given_stage` is the
// loading's.
std::vector<Gauge> build_gauges(const RigSpec& spec, const Rig& rig, std::size_t first_given_stage);

// The index among those of the gauge with this name.
std::optional<std::size_t> gauge_index(const RigSpec& spec, const std::string& name);

}  // namespace ldpm
