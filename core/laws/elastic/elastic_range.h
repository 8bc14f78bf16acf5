#pragma once

#include <cmath>

#include "core/base/elasticity.h"

namespace ldpm {

// A facet is linear while max(εN, 0)/cracking + (εT/sliding)² < 1 and εN > −crushing. The first two scale with an
// edge's strength. The history of a law with such a range starts with the largest εN and the largest α·εT², and is
// otherwise 0 within it.
struct ElasticRange {
  ElasticParameters moduli;
  double cracking_strain = HUGE_VAL;
  double sliding_strain = HUGE_VAL;
  double crushing_strain = HUGE_VAL;

  bool has_limits() const { return std::isfinite(cracking_strain); }
};

}  // namespace ldpm
