#include "core/elements/continuum/overstress.h"

#include <fmt/core.h>

#include "core/elements/continuum/tet_stiffness.h"

namespace ldpm {

void Overstress::observe(const ElasticBodies& bodies, const ElasticRegions& regions,
                         std::span<const double> displacements) {
  const std::vector<ElasticPart>& parts = bodies.parts;
  if (parts.empty()) return;
  const std::vector<double> whole = regions.recovered(displacements);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (std::isinf(parts[i].tensile_strength)) continue;
    const StressPeak peak = largest_tension(bodies.positions, parts[i], whole);
    if (peak.stress <= ratio_ * parts[i].tensile_strength) continue;
    ratio_ = peak.stress / parts[i].tensile_strength;
    part_ = i;
    place_ = peak.place;
  }
}

Notices Overstress::notices(const ElasticBodies& bodies) const {
  if (ratio_ <= 1) return {};
  const ElasticPart& part = bodies.parts[part_];
  return {{"overstress", part.key,
           fmt::format(
               "an elastic part ({}) reached {:.3g} MPa in tension near [{:.4g}, {:.4g}, {:.4g}], past the strength "
               "of {:g} MPa; it cannot crack there, so extend the lattice to that place",
               part.key, ratio_ * part.tensile_strength, place_.x, place_.y, place_.z, part.tensile_strength)}};
}

}  // namespace ldpm
