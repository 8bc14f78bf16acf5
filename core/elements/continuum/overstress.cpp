#include "core/elements/continuum/overstress.h"

#include <fmt/core.h>

#include "core/elements/continuum/tet_stiffness.h"

namespace ldpm {

void Overstress::observe(const Model& model, std::span<const double> displacements) {
  const std::vector<ElasticPart>& parts = model.bodies.parts;
  if (parts.empty()) return;
  std::vector<double> whole(displacements.begin(), displacements.end());
  model.regions.recover(whole);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (std::isinf(parts[i].tensile_strength)) continue;
    const StressPeak peak = largest_tension(model.bodies.positions, parts[i], whole);
    if (peak.stress <= ratio_ * parts[i].tensile_strength) continue;
    ratio_ = peak.stress / parts[i].tensile_strength;
    part_ = i;
    place_ = peak.place;
  }
}

std::vector<std::string> Overstress::warnings(const Model& model) const {
  if (ratio_ <= 1) return {};
  const ElasticPart& part = model.bodies.parts[part_];
  return {
      fmt::format("an elastic part ({}) reached {:.3g} MPa in tension near [{:.4g}, {:.4g}, {:.4g}], past the strength "
                  "of {:g} MPa; it cannot crack there, so extend the lattice to that place",
                  part.key, ratio_ * part.tensile_strength, place_.x, place_.y, place_.z, part.tensile_strength)};
}

}  // namespace ldpm
