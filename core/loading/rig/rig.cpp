#include "core/loading/rig/rig.h"
#include "core/loading/rig/bearings.h"
#include "core/loading/rig/spread_forces.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/invariant.h"
#include "common/text.h"
#include "core/loading/rig/pressure.h"

namespace ldpm {

Rig::Rig(const RigSpec& spec, const Specimen& specimen, ElasticBodies& bodies, Loading& loading)
    : specimen_(specimen), bodies_(bodies), loading_(loading) {
  loading.dof_count = dof_of(specimen.body_count(), 0);
  add_platens(spec);
  register_strains(spec);
  add_plates(spec);
  if (const std::optional<std::size_t> idle = attach_platens(specimen, platens_, loading))
    spec.platens[*idle].key.refuse("on", "selects only nodes that another platen moves");
  add_supports(spec);
  add_ties();
  add_forces(spec);
  add_pressures(spec);
  add_surroundings(spec);
  add_strikers(spec);
  add_dashpots(spec);
  launch(spec);
  if (spec.has_gravity && spec.density_at) add_gravity(spec);
  for (const BarMesh::Head& head : specimen.bars().heads) loading.bearings.push_back(bearing_under(head, specimen));
  for (std::size_t i = 0; i < spec.strains.size(); ++i) {
    const Pattern size = {{loading.imposed_strains[i], 1}};
    claim_name(spec.strains[i].key, spec.strains[i].name,
               add_actuator({.kind = LoadPoint::Kind::kStrain, .motion = size}, {.pattern = size, .is_strain = true}));
  }
  if (const std::optional<Dof> prestress = specimen.bars().prestress) {
    LDPM_ASSERT(*prestress < dof_of(loading.platens.first, 0));
    prestress_actuator_ = add_actuator({}, {.pattern = {{*prestress, 1}}, .is_strain = true}).actuator;
  }
}

std::vector<NodeIndex> Rig::nodes(const Selection& wanted, const Key& table) const {
  specimen_.check(wanted, table.child("on"));
  std::vector<NodeIndex> nodes = specimen_.nodes(wanted);
  for (const NodeIndex node : specimen_.bar_nodes(wanted)) nodes.push_back(node);
  if (!nodes.empty()) return nodes;
  const auto& [low, high] = specimen_.bounds();
  table.refuse("on", fmt::format("selects no node; the specimen spans [{:g}, {:g}, {:g}] to [{:g}, {:g}, "
                                 "{:g}], with nodes about {:.2g} mm apart",
                                 low.x, low.y, low.z, high.x, high.y, high.z, specimen_.node_spacing()));
}

void Rig::claim_name(const Key& table, const std::string& name, std::variant<Support, std::size_t, LoadPoint> thing) {
  if (!name.empty() && !named_.emplace(lower_case(name), std::move(thing)).second) {
    table.refuse("name", fmt::format("\"{}\" is taken by another part of the test; choose another", name));
  }
}

// Of an imposed strain's body, only the first degree of freedom is in use.
void Rig::register_strains(const RigSpec& spec) {
  while (loading_.imposed_strains.size() < spec.strains.size()) {
    const std::size_t body = loading_.add_body();
    loading_.imposed_strains.push_back(dof_of(body, 0));
    for (int unused = 1; unused < kDofsPerBody; ++unused) loading_.supports.push_back(dof_of(body, unused));
  }
}

void Rig::add_supports(const RigSpec& spec) {
  std::vector<bool> taken(loading_.dof_count);
  for (const Link& link : loading_.links) taken[link.slave] = true;
  for (const SupportSpec& given : spec.supports) {
    Support support;
    const std::string label = given.name.empty() ? given.key.path : fmt::format("the support \"{}\"", given.name);
    const Fixture& fixture = loading_.fixtures.emplace_back(Fixture{label, nodes(given.on, given.key)});
    for (const NodeIndex node : fixture.nodes) {
      for (int component = 0; component < kDofsPerBody; ++component) {
        const bool held = given.held.empty() || std::ranges::count(given.held, component) > 0;
        if (!held || taken[dof_of(node, component)]) continue;
        taken[dof_of(node, component)] = true;
        support.dofs.push_back(dof_of(node, component));
      }
    }
    loading_.supports.insert(loading_.supports.end(), support.dofs.begin(), support.dofs.end());
    claim_name(given.key, given.name, std::move(support));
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

LoadPoint Rig::add_actuator(LoadPoint point, Actuator actuator) {
  point.actuator = loading_.actuators.size();
  point.load = {"", kActuatorLoadChannel, {{static_cast<std::uint32_t>(point.actuator), 1}}};
  loading_.actuators.push_back(std::move(actuator));
  return point;
}

void Rig::add_forces(const RigSpec& spec) {
  for (const LoadSpec& given : spec.forces) {
    LoadPoint force{.kind = LoadPoint::Kind::kForce, .direction = given.direction};
    if (!given.line.empty()) force.motion = line_load(given, specimen_);
    const std::vector<NodeIndex> loaded = given.line.empty() ? nodes(given.on, given.key) : std::vector<NodeIndex>();
    for (const NodeIndex node : loaded) {
      add_translation(node, force.direction, 1 / static_cast<double>(loaded.size()), force.motion);
    }
    claim_name(given.key, given.name, add_actuator(force, {force.motion}));
  }
}

void Rig::add_gravity(const RigSpec& spec) {
  const Pattern forces = weight_of(specimen_, spec.density_at);
  for (const Term& force : forces) weight_ -= force.weight;
  const Pattern sag = scaled(forces, 1 / weight_);
  gravity_ = add_actuator({.kind = LoadPoint::Kind::kForce, .direction = {0, 0, -1}, .motion = sag}, {sag});
}

std::vector<FacePiece> Rig::patch_of(const Selection& wanted, const Key& table) const {
  specimen_.check(wanted, table.child("on"));
  std::vector<FacePiece> patch = surface_patch(specimen_, wanted);
  if (patch.empty()) table.refuse("on", "selects no face of the surface; select a larger part of it");
  return patch;
}

void Rig::add_pressures(const RigSpec& spec) {
  for (const LoadSpec& given : spec.pressures) {
    const std::vector<FacePiece> patch = patch_of(given.on, given.key);
    LoadPoint pressure{.kind = LoadPoint::Kind::kPressure};
    for (const FacePiece& piece : patch) pressure.area += norm(piece.area);
    const Pattern forces = unit_pressure(specimen_, patch);
    pressure.motion = scaled(forces, 1 / pressure.area);
    claim_name(given.key, given.name, add_actuator(pressure, {forces}));
  }
}

LoadPoint Rig::point(const Key& table, const char* own, const std::string& name, std::optional<int> component) const {
  const auto found = named_.find(lower_case(name));
  if (found == named_.end()) {
    std::vector<std::string> names;
    for (const auto& entry : named_) names.push_back(entry.first);
    table.refuse(own, fmt::format("names \"{}\", but the test has only: {}", name, fmt::join(names, ", ")));
  }
  if (const Platen* platen = platen_named(name)) return platen_point(*platen, component);
  if (const auto* load = std::get_if<LoadPoint>(&found->second)) {
    if (component && load->kind == LoadPoint::Kind::kStriker) {
      LoadPoint along = *load;
      along.motion = {{dof_of(load->motion.front().index / kDofsPerBody, *component), 1}};
      return along;
    }
    if (component) table.refuse("dof", "applies only to a platen or a support; remove it");
    return *load;
  }
  LoadPoint support{.kind = LoadPoint::Kind::kSupport, .load = {"", kReactionChannel}};
  for (const Dof dof : std::get<Support>(found->second).dofs) {
    if (static_cast<int>(dof % kDofsPerBody) == component) support.load.pattern.push_back({dof, 1});
    if (component < 3 || dof % kDofsPerBody >= 3) continue;
    const Vec3 arm = specimen_.position(dof / kDofsPerBody) - specimen_.middle();
    support.load.pattern.push_back(
        {dof, cross(arm, unit_vector(static_cast<int>(dof % kDofsPerBody)))[*component - 3]});
  }
  return support;
}

}  // namespace ldpm
