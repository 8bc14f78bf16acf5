#pragma once

#include "core/laws/ldpm/mechanisms.h"

namespace ldpm {

// Granular rock fractures and slides as concrete does. In compression its fissures close before its pores collapse.
struct RockParameters {
  ElasticParameters elastic;
  FractureParameters fracture;
  CompactionParameters compaction;
  FrictionParameters friction;
  double fissure_closure;  // β1
  double fissure_opening;  // w0, mm
};

}  // namespace ldpm
