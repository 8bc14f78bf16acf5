#include "common/text.h"
#include "core/loading/job_vectors.h"
#include "core/loading/rig/part_spec.h"
#include "core/loading/rig/plate.h"
#include "core/loading/rig/rig.h"
#include "ldpm/v1/test.pb.h"

namespace ldpm {
namespace {

constexpr double kUsualEccentricity = 0.1;  // in node spacings

void orient(const v1::Platen& given, const Keys& keys, Platen& platen) {
  const Vec3 direction = travel_of(given, keys);
  platen.axis = direction.x != 0 ? 0 : direction.y != 0 ? 1 : 2;
  platen.sign = direction[platen.axis];
  if (std::abs(platen.sign) != 1) keys.refuse("direction", "must lie along x, y or z");
}

void set_contact(const v1::Platen& given, Platen& platen) {
  platen.contact = given.contact() == v1::ENDS_SLIDING    ? Contact::kSliding
                   : given.contact() == v1::ENDS_FRICTION ? Contact::kFriction
                                                          : Contact::kFixed;
  if (given.friction().has_initial()) platen.friction.initial = given.friction().initial();
  if (given.friction().has_residual()) platen.friction.residual = given.friction().residual();
  if (given.friction().has_slip()) platen.friction.slip = given.friction().slip();
}

}  // namespace

void Rig::add_platens(const v1::Test& test) {
  std::set<Dof> loose;
  for (int i = 0; i < test.platens_size(); ++i) {
    const v1::Platen& given = test.platens(i);
    const std::string key = entry_key("test.platens", i);
    const Keys keys(given, key);
    claim_name(keys, given.name(), platens_.size());
    Platen& platen = platens_.emplace_back(Platen{loading_.platens.first + i, nodes(given.on(), key + ".on")});
    loading_.fixtures.push_back({"the platen \"" + given.name() + "\"", platen.nodes});
    orient(given, keys, platen);
    set_contact(given, platen);
    for (const NodeIndex node : platen.nodes) platen.center += specimen_.position(node);
    platen.center =
        given.center().empty() ? platen.center / static_cast<double>(platen.nodes.size()) : point_of(given.center());
    // The mean of a mesh's random nodes is never the very middle, so a hinge there is not in balance.
    if (given.center().empty() && !specimen_.is_meshed())
      platen.center += kUsualEccentricity * specimen_.node_spacing() * (Vec3{1, 1, 1} - unit_vector(platen.axis));
    for (const int dof : given.free()) loose.insert(dof_of(platen.body, dof - 1));
    for (int k = 1; k < 3 && given.hinged(); ++k) loose.insert(dof_of(platen.body, 3 + (platen.axis + k) % 3));
  }
  add_levers(test, loose);
  add_platen_actuators(test, loose);
  for (Dof dof = dof_of(loading_.platens.first, 0); dof < loading_.dof_count; ++dof) {
    if (!loose.contains(dof)) loading_.supports.push_back(dof);
  }
  add_plates(test);
  if (const std::optional<std::size_t> idle = attach_platens(specimen_, platens_, loading_)) {
    const int i = static_cast<int>(*idle);
    Keys(test.platens(i), entry_key("test.platens", i)).refuse("on", "selects only nodes that another platen moves");
  }
}

void Rig::add_plates(const v1::Test& test) {
  for (int i = 0; i < test.platens_size(); ++i) {
    const v1::Platen& given = test.platens(i);
    if (!given.has_plate()) continue;
    const std::string key = entry_key("test.platens", i);
    Platen& platen = platens_[i];
    std::vector<Triangle> faces = specimen_.faces(selection_of(given.on(), key + ".on", specimen_));
    std::erase_if(faces, [&](const Triangle& face) {
      return std::abs(normalized(specimen_.area_vector(face))[platen.axis]) < 0.5;
    });
    if (faces.empty()) Keys(given, key).refuse("plate", "finds no face of the surface to lie on; widen the platen");
    const v1::Plate& plate = given.plate();
    const ElasticPart steel{.constants = {plate.has_young_modulus() ? plate.young_modulus() : 200e3,
                                          plate.has_poisson_ratio() ? plate.poisson_ratio() : 0.3},
                            .density = plate.has_density() ? plate.density() : 7850};
    add_plate(specimen_, platen, faces, plate.thickness(), steel, bodies_, loading_);
    platen.nodes.clear();
  }
}

void Rig::add_levers(const v1::Test& test, std::set<Dof>& loose) {
  for (int i = 0; i < test.platens_size(); ++i) {
    const v1::Platen& given = test.platens(i);
    if (given.lever_with().empty() && !given.has_load_ratio()) continue;
    const Keys keys(given, entry_key("test.platens", i));
    keys.need({"lever_with", "load_ratio"}, "a lever needs both lever_with and load_ratio");
    const Platen* leader = platen_named(given.lever_with());
    const int index = leader != nullptr ? static_cast<int>(leader - platens_.data()) : i;
    if (!test.platens(index).lever_with().empty())
      keys.refuse("lever_with", "must name a platen that has no lever_with");
    join_by_lever(platens_[index], platens_[i], given.load_ratio());
    followers_[platens_[i].travel_dof()] = {index, given.load_ratio()};
    loose.insert(platens_[i].travel_dof());
  }
}

void Rig::add_platen_actuators(const v1::Test& test, std::set<Dof>& loose) {
  for (int s = 0; s < test.stages_size(); ++s) {
    for (int a = 0; a < test.stages(s).actions_size(); ++a) {
      const v1::Action& action = test.stages(s).actions(a);
      const Platen* platen = platen_named(action.on());
      if (platen == nullptr) continue;
      const Dof dof =
          action.dof() == v1::DOF_UNSPECIFIED ? platen->travel_dof() : dof_of(platen->body, action.dof() - 1);
      const Keys keys(action, entry_key(entry_key("test.stages", s) + ".actions", a));
      if (followers_.contains(dof)) keys.refuse("on", "names a platen that its lever moves; act on the leading platen");
      const int component = static_cast<int>(dof % kDofsPerBody);
      if (platen->contact != Contact::kFixed && (component < 3) != (component % 3 == platen->axis) &&
          (platen->contact == Contact::kSliding || !action.has_displacement())) {
        keys.refuse("dof", "would only slide the platen over the specimen; give it contact = \"fixed\"");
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

LoadPoint Rig::platen_point(const Platen& platen, int component) const {
  const double sign = component < 0 ? platen.sign : 1;
  if (component < 0) component = platen.axis;
  const Dof dof = dof_of(platen.body, component);
  LoadPoint point{.kind = LoadPoint::Kind::kPlaten,
                  .direction = sign * unit_vector(component % 3),
                  .turns = component >= 3,
                  .motion = scaled(platen.motion(component), sign),
                  .jack_travel = {{dof, sign}},
                  .load = {"", Gauge::Source::kReactions, {{dof, sign}}},
                  .sign = sign};
  if (const auto actuator = platen_actuators_.find(dof); actuator != platen_actuators_.end()) {
    point.actuator = actuator->second;
    point.load = {"", Gauge::Source::kActuatorLoads, {{static_cast<std::uint32_t>(point.actuator), sign}}};
  } else if (const auto lever = followers_.find(dof); lever != followers_.end()) {
    point.load = platen_point(platens_[lever->second.first], -1).load;
    point.load.pattern = scaled(point.load.pattern, lever->second.second * sign * platen.sign);
  }
  return point;
}

}  // namespace ldpm
