#include <algorithm>

#include "core/loading/rig/pressure.h"
#include "core/loading/rig/rig.h"
#include "core/loading/specimen/surface_patch.h"

namespace ldpm {

void Rig::add_surroundings(const RigSpec& spec) {
  for (const ExposureSpec& given : spec.exposures) {
    Pattern areas;
    for (const FacePiece& piece : patch_of(given.on, given.key)) {
      for (int k = 0; k < 3; ++k) areas.push_back({piece.face[k], norm(piece.area) * piece.thirds[k] / 3});
    }
    loading_.exposures.push_back({given.climate, merged(std::move(areas))});
  }
  if (spec.restraint) {
    const std::vector<FacePiece> wall = surface_patch(specimen_, spec.restraint->on);
    double area = 0;
    for (const FacePiece& piece : wall) area += norm(piece.area);
    if (wall.empty()) throw InputError::at_key("test.kind", "finds no wall of a hole for the steel ring");
    loading_.restraint = {scaled(unit_pressure(specimen_, wall), -1 / area), spec.restraint->stiffness * area};
  }
  if (spec.has_gravity ||
      std::ranges::any_of(spec.stages, [](const StageSpec& stage) { return !stage.actions.empty(); }))
    return;
  const Pattern loss = scaled(specimen_.mean_strain({0, 0, 1}), -specimen_.size().z);
  idle_lead_ = add_actuator({.kind = LoadPoint::Kind::kForce, .direction = {0, 0, -1}, .motion = loss}, {loss});
}

}  // namespace ldpm
