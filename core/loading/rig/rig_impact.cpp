#include <fmt/format.h>

#include "core/elements/contact/striker_contact.h"
#include "core/loading/rig/rig.h"

namespace ldpm {

void Rig::add_strikers(const RigSpec& spec) {
  for (const StrikerSpec& given : spec.strikers) {
    const auto number = static_cast<std::uint32_t>(loading_.strikers.size());
    Striker& striker = loading_.strikers.emplace_back(given.striker);
    striker.body = loading_.add_body();
    const double reach = specimen_.node_spacing();
    for (NodeIndex node = 0; node < specimen_.node_count() && specimen_.is_meshed(); ++node) {
      const Vec3& place = specimen_.position(node);
      if (striker.distance_to(place, reach) >= -specimen_.rounding()) continue;
      given.key.refuse(
          fmt::format("has a striker that starts inside the specimen, near [{:.4g}, {:.4g}, {:.4g}]; move it back",
                      place.x, place.y, place.z));
    }
    LoadPoint point{.kind = LoadPoint::Kind::kStriker,
                    .direction = striker.direction,
                    .load = {"", kStrikerForceChannel, {{number, 1}}}};
    add_translation(striker.body, striker.direction, 1, point.motion);
    if (striker.mass > 0) add_scaled(point.motion, striker.speed, loading_.velocities);
    for (int axis = 0; axis < 3 && striker.inertia == 0; ++axis) {
      if (striker.direction[axis] == 0) loading_.supports.push_back(dof_of(striker.body, axis));
    }
    claim_name(given.key, given.name, point);
    if (number == 0) idle_lead_ = point;
  }
}

// After Lysmer and Kuhlemeyer 1969, with each axis by itself.
void Rig::add_dashpots(const RigSpec& spec) {
  Dashpots& dashpots = loading_.dashpots;
  for (std::size_t i = 0; i < platens_.size(); ++i) {
    if (spec.platens[i].impedance > 0) dashpots.fixed.push_back({platens_[i].travel_dof(), spec.platens[i].impedance});
  }
  for (const AbsorberSpec& given : spec.absorbers) {
    for (const FacePiece& piece : patch_of(given.on, given.key)) {
      for (int k = 0; k < 9; ++k) {
        const double area = norm(piece.area) * piece.thirds[k / 3] / 3;
        const double facing = std::pow(normalized(piece.area)[k % 3], 2);
        dashpots.pressure_areas.push_back({dof_of(piece.face[k / 3], k % 3), facing * area});
        dashpots.shear_areas.push_back({dof_of(piece.face[k / 3], k % 3), (1 - facing) * area});
      }
    }
  }
}

void Rig::launch(const RigSpec& spec) {
  if (spec.velocity == Vec3{} && spec.spin == Vec3{}) return;
  for (NodeIndex node = 0; node < specimen_.node_count(); ++node) {
    const Vec3 velocity = spec.velocity + cross(spec.spin, specimen_.position(node) - specimen_.middle());
    for (int k = 0; k < kDofsPerBody; ++k)
      loading_.velocities.push_back({dof_of(node, k), (k < 3 ? velocity : spec.spin)[k % 3]});
  }
}

}  // namespace ldpm
