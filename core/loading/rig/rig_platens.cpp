#include "common/text.h"
#include "core/loading/rig/bearings.h"
#include "core/loading/rig/plate.h"
#include "core/loading/rig/rig.h"

namespace ldpm {

void Rig::tie_platen(const PlatenSpec& given, Platen& platen) {
  constexpr double kUsualEccentricity = 0.1;  // in node spacings
  platen.nodes = nodes(given.on, given.key);
  loading_.fixtures.push_back({"the platen \"" + given.name + "\"", platen.nodes});
  for (const NodeIndex node : platen.nodes) platen.center += specimen_.position(node);
  platen.center = given.center.value_or(platen.center / static_cast<double>(platen.nodes.size()));
  // The mean of a mesh's random nodes is never the very middle, so a hinge there is not in balance.
  if (!given.center && !specimen_.is_meshed())
    platen.center += kUsualEccentricity * specimen_.node_spacing() * (Vec3{1, 1, 1} - unit_vector(platen.axis));
}

void Rig::add_bearings(const RigSpec& spec) {
  for (std::size_t i = 0; i < platens_.size(); ++i) {
    const PlatenSpec& given = spec.platens[i];
    if (given.contact != Contact::kBearing) continue;
    const std::vector<CellPiece> seat = seat_of(given, platens_[i].axis, specimen_);
    platens_[i].center = given.center.value_or(middle_of(seat, platens_[i].axis));
    loading_.bearings.push_back(bearing_on(seat, platens_[i], given, specimen_));
  }
}

void Rig::add_platens(const RigSpec& spec) {
  loading_.platens = {loading_.dof_count / kDofsPerBody, spec.platens.size()};
  std::set<Dof> loose;
  for (const PlatenSpec& given : spec.platens) {
    claim_name(given.key, given.name, platens_.size());
    const int axis = main_axis(given.travel);
    Platen& platen = platens_.emplace_back(
        Platen{loading_.add_body(), {}, axis, given.travel[axis], Vec3{}, given.contact, given.friction});
    if (given.contact != Contact::kBearing) tie_platen(given, platen);
    if (std::abs(platen.sign) != 1) given.key.refuse("direction", "must lie along x, y or z");
    for (const int component : given.free) loose.insert(dof_of(platen.body, component));
    for (int k = 1; k < 3 && given.hinged; ++k) loose.insert(dof_of(platen.body, 3 + (axis + k) % 3));
  }
  add_levers(spec, loose);
  add_bearings(spec);
  add_platen_actuators(spec, loose);
  for (const Platen& platen : platens_) {
    loading_.platens.centers.push_back(platen.center);
    loading_.platens.levers.push_back(platen.lever);
  }
  for (Dof dof = dof_of(loading_.platens.first, 0); dof < loading_.dof_count; ++dof) {
    if (!loose.contains(dof)) loading_.supports.push_back(dof);
  }
}

void Rig::add_plates(const RigSpec& spec) {
  loading_.first_plate_node = loading_.dof_count / kDofsPerBody;
  for (std::size_t i = 0; i < platens_.size(); ++i) {
    const PlatenSpec& given = spec.platens[i];
    if (!given.plate) continue;
    Platen& platen = platens_[i];
    std::vector<Triangle> faces = specimen_.faces(given.on);
    std::erase_if(faces, [&](const Triangle& face) {
      return std::abs(normalized(specimen_.area_vector(face))[platen.axis]) < kLeastFacing;
    });
    if (faces.empty()) given.key.refuse("plate", "finds no face of the surface to lie on; widen the platen");
    const auto& [thickness, constants, density] = *given.plate;
    add_plate(specimen_, platen, faces, thickness, {.constants = constants, .density = density}, bodies_, loading_);
    platen.nodes.clear();
  }
}

void Rig::add_levers(const RigSpec& spec, std::set<Dof>& loose) {
  for (std::size_t i = 0; i < platens_.size(); ++i) {
    const PlatenSpec& given = spec.platens[i];
    if (given.lever_with.empty() && !given.load_ratio) continue;
    given.key.need(!given.lever_with.empty() && given.load_ratio, given.load_ratio ? "lever_with" : "load_ratio",
                   "a lever needs both lever_with and load_ratio");
    const Platen* leader = platen_named(given.lever_with);
    const std::size_t index = leader != nullptr ? leader - platens_.data() : i;
    if (!spec.platens[index].lever_with.empty())
      given.key.refuse("lever_with", "must name a platen that has no lever_with");
    join_by_lever(platens_[index], platens_[i], *given.load_ratio);
    followers_[platens_[i].travel_dof()] = {index, *given.load_ratio};
    loose.insert(platens_[i].travel_dof());
  }
}

void Rig::add_platen_actuators(const RigSpec& spec, std::set<Dof>& loose) {
  for (const StageSpec& stage : spec.stages) {
    for (const ActionSpec& action : stage.actions) {
      const Platen* platen = platen_named(action.on);
      if (platen == nullptr) continue;
      const int component = action.component.value_or(platen->axis);
      const Dof dof = dof_of(platen->body, component);
      if (followers_.contains(dof))
        action.key.refuse("on", "names a platen that its lever moves; act on the leading platen");
      if (platen->contact != Contact::kFixed && (component < 3) != (component % 3 == platen->axis) &&
          (platen->contact == Contact::kSliding ||
           (platen->contact == Contact::kFriction && !action.sets(ActionSpec::Quantity::kDisplacement)))) {
        action.key.refuse("dof", "would only slide the platen over the specimen; give it contact = \"fixed\"");
      }
      if (platen_actuators_.emplace(dof, loading_.actuators.size()).second) loading_.actuators.push_back({{{dof, 1}}});
      loose.insert(dof);
    }
  }
}

const Platen* Rig::platen_named(const std::string& name) const {
  const auto found = named_.find(lower_case(name));
  const std::size_t* index = found != named_.end() ? std::get_if<std::size_t>(&found->second) : nullptr;
  return index != nullptr ? &platens_[*index] : nullptr;
}

LoadPoint Rig::platen_point(const Platen& platen, std::optional<int> wanted) const {
  const double sign = wanted ? 1 : platen.sign;
  const int component = wanted.value_or(platen.axis);
  const Dof dof = dof_of(platen.body, component);
  LoadPoint point{.kind = LoadPoint::Kind::kPlaten,
                  .direction = sign * unit_vector(component % 3),
                  .motion = scaled(platen.motion(component), sign),
                  .jack_travel = {{dof, sign}},
                  .load = {"", kReactionChannel, {{dof, sign}}},
                  .sign = sign};
  if (const auto actuator = platen_actuators_.find(dof); actuator != platen_actuators_.end()) {
    point.actuator = actuator->second;
    point.load = {"", kActuatorLoadChannel, {{static_cast<std::uint32_t>(point.actuator), sign}}};
  } else if (const auto lever = followers_.find(dof); lever != followers_.end()) {
    point.load = platen_point(platens_[lever->second.first], {}).load;
    point.load.pattern = scaled(point.load.pattern, lever->second.second * sign * platen.sign);
  }
  return point;
}

}  // namespace ldpm
