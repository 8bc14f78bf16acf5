#include "core/loading/rig/spread_forces.h"

#include <fmt/core.h>

#include "core/geometry/tet_faces.h"

namespace ldpm {

Pattern line_load(const LoadSpec& force, const Specimen& specimen) {
  constexpr double kSamplesPerSpacing = 4;
  const double spacing = specimen.node_spacing();
  const TetLocator locator(specimen.positions(), specimen.tets(), 2 * spacing);
  Pattern forces;
  double length = 0;
  for (std::size_t corner = 1; corner < force.line.size(); ++corner) {
    const Vec3 leg = force.line[corner] - force.line[corner - 1];
    const double samples = std::ceil(kSamplesPerSpacing * norm(leg) / spacing);
    for (double i = 0.5; i < samples; ++i) {
      const Vec3 point = force.line[corner - 1] + i / samples * leg;
      const double piece = norm(leg) / samples;
      if (const std::optional<TetLocator::Place> place = locator.find(point)) {
        for (int k = 0; k < 4; ++k) add_translation(place->tet[k], force.direction, piece * place->weights[k], forces);
      } else if (const std::optional<Pattern> beside = specimen.motion_at(point, force.direction)) {
        add_scaled(*beside, piece, forces);
      } else {
        force.key.refuse(
            "line", fmt::format("leaves the specimen at [{:.5g}, {:.5g}, {:.5g}]; move it onto the surface", point.x,
                                point.y, point.z));
      }
    }
    length += norm(leg);
  }
  return scaled(merged(std::move(forces)), 1 / length);
}

Pattern weight_of(const Specimen& specimen, const std::function<double(const Vec3&)>& density_at) {
  std::vector<double> masses(specimen.node_count());
  for (const Tet& tet : specimen.tets()) {
    const double mass =
        density_at(centroid_of(specimen.positions(), tet)) * std::abs(signed_volume(specimen.positions(), tet));
    for (const NodeIndex node : tet) masses[node] += mass / 4;
  }
  for (const Beam& beam : specimen.bars().beams) {
    const BarKind& kind = specimen.bars().kinds[beam.kind];
    for (const NodeIndex node : {beam.from, beam.to}) masses[node] += kind.density * kind.area() * beam.length / 2;
  }
  Pattern forces;
  for (NodeIndex node = 0; node < masses.size(); ++node)
    forces.push_back({dof_of(node, 2), -kGravity * kTonnesPerCubicMillimetre * masses[node]});
  return forces;
}

}  // namespace ldpm
