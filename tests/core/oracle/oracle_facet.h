#pragma once

#include "core/base/vec3.h"
#include "core/laws/concrete/concrete.h"
#include "core/laws/rock/rock.h"

namespace ldpm {

// One facet under the law for concrete or for granular rock, transcribed in plain double precision. x, y and z are N, M
// and L.
struct OracleFacet {
  Vec3 strain;
  Vec3 stress;
  double max_normal_strain = 0;
  double max_shear_strain = 0;
  double cohesion_left = 1;  // as a share
  double confinement = 0;    // MPa

  void update(const ConcreteParameters& parameters, double length, const Vec3& new_strain, double volumetric_strain);
  void update(const RockParameters& parameters, double length, const Vec3& new_strain, double volumetric_strain);
};

}  // namespace ldpm
