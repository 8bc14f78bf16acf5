#include "core/loading/rig/rig.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/input_error.h"
#include "common/text.h"
#include "core/loading/job_vectors.h"
#include "core/loading/rig/part_spec.h"
#include "core/loading/rig/pressure.h"
#include "ldpm/v1/test.pb.h"

namespace ldpm {

Rig::Rig(const v1::Test& test, const Specimen& specimen, ElasticBodies& bodies, Loading& loading)
    : specimen_(specimen), bodies_(bodies), loading_(loading) {
  loading.platens = {specimen.node_count(), static_cast<std::size_t>(test.platens_size() + test.strains_size())};
  loading.dof_count = dof_of(loading.platens.first + loading.platens.count, 0);
  add_platens(test);
  add_supports(test);
  add_ties();
  add_forces(test);
  add_pressures(test);
  add_strains(test);
}

std::vector<NodeIndex> Rig::nodes(const v1::Selection& given, const std::string& key) const {
  const Selection wanted = selection_of(given, key, specimen_);
  std::vector<NodeIndex> nodes = specimen_.nodes(wanted);
  for (const NodeIndex node : specimen_.bar_nodes(wanted)) nodes.push_back(node);
  if (!nodes.empty()) return nodes;
  const auto& [low, high] = specimen_.bounds();
  throw InputError::at_key(key, fmt::format("selects no node; the specimen spans [{:g}, {:g}, {:g}] to [{:g}, {:g}, "
                                            "{:g}], with nodes about {:.2g} mm apart",
                                            low.x, low.y, low.z, high.x, high.y, high.z, specimen_.node_spacing()));
}

void Rig::claim_name(const Keys& keys, const std::string& name, std::variant<Support, std::size_t, LoadPoint> thing) {
  if (!name.empty() && !named_.emplace(lower_case(name), std::move(thing)).second) {
    keys.refuse("name", fmt::format("\"{}\" is taken by another part of the test; choose another", name));
  }
}

void Rig::add_supports(const v1::Test& test) {
  std::vector<bool> taken(loading_.dof_count);
  for (const Link& link : loading_.links) taken[link.slave] = true;
  for (int i = 0; i < test.supports_size(); ++i) {
    const v1::Support& given = test.supports(i);
    const std::string key = entry_key("test.supports", i);
    Support support;
    const Fixture& fixture = loading_.fixtures.emplace_back(Fixture{
        given.name().empty() ? key : fmt::format("the support \"{}\"", given.name()), nodes(given.on(), key + ".on")});
    for (const NodeIndex node : fixture.nodes) {
      for (int component = 0; component < kDofsPerBody; ++component) {
        const bool held = given.hold().empty() || std::ranges::count(given.hold(), component + 1) > 0;
        if (!held || taken[dof_of(node, component)]) continue;
        taken[dof_of(node, component)] = true;
        support.dofs.push_back(dof_of(node, component));
      }
    }
    loading_.supports.insert(loading_.supports.end(), support.dofs.begin(), support.dofs.end());
    claim_name(Keys(given, key), given.name(), std::move(support));
  }
}

// What a platen or a support holds does not follow a tie as well.
void Rig::add_ties() {
  if (bodies_.parts.empty()) return;
  std::set<Dof> taken(loading_.supports.begin(), loading_.supports.end());
  for (const Link& link : loading_.links) taken.insert(link.slave);
  for (const Tie& tie : bodies_.ties) {
    for (int axis = 0; axis < 3; ++axis) {
      for (int k = 0; k < 3 && !taken.contains(dof_of(tie.slave, axis)); ++k) {
        loading_.links.push_back({dof_of(tie.slave, axis), dof_of(tie.masters[k], axis), tie.weights[k], true});
      }
    }
  }
  shorten_chains(loading_.links);
}

void Rig::add_forces(const v1::Test& test) {
  for (int i = 0; i < test.forces_size(); ++i) {
    const v1::Force& given = test.forces(i);
    const std::string key = entry_key("test.forces", i);
    LoadPoint force{.kind = LoadPoint::Kind::kForce,
                    .direction = unit_of(Keys(given, key), "direction", given.direction()),
                    .actuator = loading_.actuators.size()};
    const std::vector<NodeIndex> loaded = nodes(given.on(), key + ".on");
    for (const NodeIndex node : loaded) {
      add_translation(node, force.direction, 1 / static_cast<double>(loaded.size()), force.motion);
    }
    force.load = {"", Gauge::Source::kActuatorLoads, {{static_cast<std::uint32_t>(force.actuator), 1}}};
    loading_.actuators.push_back({force.motion});
    claim_name(Keys(given, key), given.name(), force);
  }
}

void Rig::add_pressures(const v1::Test& test) {
  for (int i = 0; i < test.pressures_size(); ++i) {
    const v1::Pressure& given = test.pressures(i);
    const std::string key = entry_key("test.pressures", i);
    LoadPoint pressure{.kind = LoadPoint::Kind::kPressure, .actuator = loading_.actuators.size()};
    const std::vector<FacePiece> patch = surface_patch(specimen_, selection_of(given.on(), key + ".on", specimen_));
    if (patch.empty()) Keys(given, key).refuse("on", "selects no face of the surface; select a larger part of it");
    for (const FacePiece& piece : patch) pressure.area += norm(piece.area);
    loading_.actuators.push_back({unit_pressure(specimen_, patch)});
    pressure.motion = scaled(loading_.actuators.back().pattern, 1 / pressure.area);
    pressure.load = {"", Gauge::Source::kActuatorLoads, {{static_cast<std::uint32_t>(pressure.actuator), 1}}};
    claim_name(Keys(given, key), given.name(), pressure);
  }
}

void Rig::add_strains(const v1::Test& test) {
  for (int i = 0; i < test.strains_size(); ++i) {
    const Dof dof = dof_of(loading_.platens.first + test.platens_size() + i, 0);
    std::erase(loading_.supports, dof);
    LoadPoint strain{.kind = LoadPoint::Kind::kStrain, .motion = {{dof, 1}}, .actuator = loading_.actuators.size()};
    strain.load = {"", Gauge::Source::kActuatorLoads, {{static_cast<std::uint32_t>(strain.actuator), 1}}};
    loading_.actuators.push_back({strain.motion, true});
    claim_name(Keys(test.strains(i), entry_key("test.strains", i)), test.strains(i).name(), strain);
  }
}

LoadPoint Rig::point(const Keys& keys, std::string_view key, const std::string& name, int component) const {
  const auto found = named_.find(lower_case(name));
  if (found == named_.end()) {
    std::vector<std::string> names;
    for (const auto& entry : named_) names.push_back(entry.first);
    keys.refuse(key, fmt::format("names \"{}\", but the test has only: {}", name, fmt::join(names, ", ")));
  }
  if (const Platen* platen = platen_named(name)) return platen_point(*platen, component);
  if (const auto* load = std::get_if<LoadPoint>(&found->second)) {
    if (component >= 0) keys.refuse("dof", "applies only to a platen or a support; remove it");
    return *load;
  }
  LoadPoint support{
      .kind = LoadPoint::Kind::kSupport, .turns = component >= 3, .load = {"", Gauge::Source::kReactions}};
  for (const Dof dof : std::get<Support>(found->second).dofs) {
    if (static_cast<int>(dof % kDofsPerBody) == component) support.load.pattern.push_back({dof, 1});
    if (component < 3 || dof % kDofsPerBody >= 3) continue;
    const Vec3 arm = specimen_.position(dof / kDofsPerBody) - specimen_.middle();
    support.load.pattern.push_back({dof, cross(arm, unit_vector(static_cast<int>(dof % kDofsPerBody)))[component - 3]});
  }
  return support;
}

}  // namespace ldpm
