#pragma once

#include "core/laws/ldpm/mechanisms.h"

namespace ldpm {

struct ConcreteParameters {
  ElasticParameters elastic;
  FractureParameters fracture;
  CompactionParameters compaction;
  FrictionParameters friction;
  CohesionParameters cohesion;
};

}  // namespace ldpm
