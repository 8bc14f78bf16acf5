#include "core/output/cracks/mirrored_crack.h"

#include <algorithm>

#include "core/geometry/tet_faces.h"
#include "core/geometry/tet_strain.h"
#include "core/mechanics/dofs.h"

namespace ldpm {

Notices mirrored_crack_doubts(const Mesostructure& part, const Symmetry& symmetry,
                              std::span<const double> displacements) {
  constexpr double kCrackedStrain = 5e-4;
  constexpr double kReach = 2;        // in node spacings
  constexpr double kMainShare = 0.4;  // of the volume of all cracks
  const double reach = kReach * mean_spacing(part);
  double all = 0;
  Vec3 along_planes;
  for (const Tet& tet : part.tets) {
    const std::array<Vec3, 4> gradients = shape_gradients(part.positions, tet);
    for (int axis = 0; axis < 3; ++axis) {
      double strain = 0;
      for (int k = 0; k < 4; ++k) strain += gradients[k][axis] * displacements[dof_of(tet[k], axis)];
      const double opened = std::max(0.0, strain - kCrackedStrain) * std::abs(signed_volume(part.positions, tet));
      all += opened;
      if (symmetry.has(axis) && (symmetry.middle - centroid_of(part.positions, tet))[axis] < reach)
        along_planes[axis] += opened;
    }
  }
  const int axis = main_axis(along_planes);
  if (!(along_planes[axis] > kMainShare * all)) return {};
  return {{"mirrored-crack", "specimen.symmetry",
           fmt::format("the main crack runs along the plane of symmetry across {0}, so it counts twice: the energy of "
                       "fracture is about double, and the strength too high; remove \"{0}\" from specimen.symmetry",
                       "xyz"[axis])}};
}

}  // namespace ldpm
