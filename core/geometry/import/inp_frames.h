#pragma once

#include <array>

#include "core/base/vec3.h"
#include "core/geometry/import/inp_scanner.h"

// The keywords of an Abaqus input file that move nodes.
namespace ldpm {

// Local axes, in global coordinates.
struct InpFrame {
  Vec3 origin;
  std::array<Vec3, 3> axes = {unit_vector(0), unit_vector(1), unit_vector(2)};

  Vec3 to_global(const Vec3& local) const { return local.x * axes[0] + local.y * axes[1] + local.z * axes[2] + origin; }
  bool operator==(const InpFrame&) const = default;
};

// The data lines of *System.
InpFrame read_system(InpScanner& scanner);
// The data lines of *Instance: a translation, and then a rotation.
InpFrame read_placement(InpScanner& scanner);

// From a radius, an angle in degrees and a height.
Vec3 from_cylindrical(const Vec3& coordinates);

}  // namespace ldpm
