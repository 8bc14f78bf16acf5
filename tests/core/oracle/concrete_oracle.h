#pragma once

#include "core/geometry/vec3.h"
#include "core/material/concrete.h"

namespace ldpm {

// One facet under the law of Cusatis et al. 2011, transcribed in plain double precision. x, y and z are N, M and L.
struct OracleFacet {
  Vec3 strain;
  Vec3 stress;
  double max_normal_strain = 0;
  double max_shear_strain = 0;

  void update(const ConcreteParameters& parameters, double length, const Vec3& new_strain, double volumetric_strain);
};

}  // namespace ldpm
