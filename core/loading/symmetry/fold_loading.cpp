#include <algorithm>

#include "core/elements/bars/bar_element.h"
#include "core/loading/symmetry/mirrored_rig.h"

namespace ldpm {
namespace {

bool is_in_part(Dof dof, const Whole& whole) { return whole.images[dof / kDofsPerBody].flips == 0; }

void fold_holds(const Whole& whole, const MirroredRig& rig, Loading& part) {
  const Loading& all = whole.loading;
  std::set<Dof> supports;
  for (const Dof dof : all.supports) {
    if (is_in_part(dof, whole) && !rig.is_released(dof)) supports.insert(whole.image_of(dof).index);
  }
  const Dof offset = all.dof_count - part.dof_count;
  for (Dof dof = 0; dof < all.dof_count; ++dof) {
    if (whole.is_held(dof)) supports.insert(whole.image_of(dof).index);
    // A platen beyond a plane keeps its number, and does nothing.
    if (all.platens.contains(dof / kDofsPerBody) && !is_in_part(dof, whole)) supports.insert(dof - offset);
  }
  for (auto link = all.links.begin(); link != all.links.end();) {
    const Dof slave = link->slave;
    Pattern relation = {{slave, -1}};
    for (; link != all.links.end() && link->slave == slave; ++link) relation.push_back({link->master, link->weight});
    if (!is_in_part(slave, whole) || whole.is_held(slave)) continue;
    const Dof own = whole.image_of(slave).index;
    const Pattern masters = rig.folded(relation);
    if (masters.size() == 1) supports.insert(own);
    for (const Term& master : masters) {
      if (master.index != own) part.links.push_back({own, master.index, master.weight});
    }
  }
  part.supports.assign(supports.begin(), supports.end());
  for (const Fixture& fixture : all.fixtures) {
    Fixture& kept = part.fixtures.emplace_back(Fixture{fixture.label});
    for (const NodeIndex node : fixture.nodes) {
      if (whole.images[node].flips == 0) kept.nodes.push_back(whole.images[node].body);
    }
  }
}

void fold_contacts(const Whole& whole, const MirroredRig& rig, Loading& part) {
  for (const FrictionContact& contact : whole.loading.contacts) {
    if (!is_in_part(contact.pressure.index, whole)) continue;
    part.contacts.push_back({{whole.image_of(contact.pressure.index).index, contact.pressure.weight},
                             {rig.folded(contact.slide[0]), rig.folded(contact.slide[1])},
                             contact.law});
  }
  for (Bearing bearing : whole.loading.bearings) {
    std::erase_if(bearing.points, [&](const BearingPoint& point) { return whole.symmetry.beyond(point.place) != 0; });
    if (bearing.points.empty()) continue;
    bearing.body = whole.images[bearing.body].body;
    for (BearingPoint& point : bearing.points) {
      point.squeeze = rig.folded(point.squeeze);
      for (Pattern& slide : point.slide) slide = rig.folded(slide);
    }
    part.bearings.push_back(std::move(bearing));
  }
}

// Of those that mirror each other, one acts for all.
void fold_actions(const Whole& whole, const MirroredRig& rig, Loading& part) {
  const std::vector<MirroredRig::Role>& roles = rig.roles();
  for (Actuator actuator : whole.loading.actuators) {
    const Dof first = actuator.pattern.front().index;
    const bool acts = roles[part.actuators.size()].original == part.actuators.size();
    if (!acts || whole.is_held(first)) actuator.held_from.reset();
    actuator.pattern = rig.folded(actuator.pattern);
    if (actuator.pattern.empty()) actuator.pattern = {{whole.image_of(first).index, 0}};
    part.actuators.push_back(std::move(actuator));
  }
  part.stages = whole.loading.stages;
  for (Stage& stage : part.stages) {
    std::erase_if(stage.actions,
                  [&](const Action& action) { return roles[action.actuator].original != action.actuator; });
    for (Action& action : stage.actions) {
      if (action.control == Control::kDisplacement && part.actuators[action.actuator].pattern.size() != 1)
        throw InputError::at_key("specimen.symmetry",
                                 "cannot have the direction of a jack that drives a lever; remove that axis");
      for (HistoryPoint& point : action.history)
        point.value /= action.control == Control::kLoad ? roles[action.actuator].factor : 1;
    }
  }
}

// A body in a plane has only its share of the reaction in the part.
Pattern folded_reaction(const Gauge& gauge, const Whole& whole, const MirroredRig& rig) {
  Pattern reaction;
  for (const auto& [dof, weight] : gauge.pattern) {
    if (rig.is_released(dof)) {
      throw InputError::at_key("specimen.symmetry", "lets the resting platen move, so the column " + gauge.column +
                                                        " cannot read its load; read the jack's");
    }
    if (!whole.is_held(dof))
      reaction.push_back({dof, weight * (1 << std::popcount(whole.images[dof / kDofsPerBody].planes))});
  }
  return whole.image_of(reaction);
}

// Each mirror image must have the same climates over the same areas.
void fold_exposures(const Whole& whole, const RigSpec& spec, Loading& part) {
  constexpr double kLeeway = 0.02;
  if (whole.loading.restraint)
    throw InputError::at_key("specimen.symmetry", "would mirror the crack of a ring; remove it");
  for (const Exposure& exposure : whole.loading.exposures) {
    Exposure& folded = part.exposures.emplace_back(Exposure{exposure.climate});
    for (const Term& area : exposure.areas)
      folded.areas.push_back({whole.images[area.index].body, area.weight / whole.symmetry.copies()});
    for (const int axis : whole.symmetry.axes()) {
      double sum = 0;
      double excess = 0;
      for (const Exposure& alike : whole.loading.exposures) {
        if (alike.climate != exposure.climate) continue;
        for (const Term& area : alike.areas) {
          const Whole::Image& image = whole.images[area.index];
          sum += area.weight;
          if (!has_axis(image.planes, axis)) excess += has_axis(image.flips, axis) ? area.weight : -area.weight;
        }
      }
      if (std::abs(excess) > kLeeway * sum)
        refuse_asymmetry(axis, spec.exposures[part.exposures.size() - 1].key.path + " does not cover both sides alike");
    }
  }
}

Gauge folded_gauge(Gauge gauge, const Whole& whole, const MirroredRig& rig) {
  if (gauge.channel == kDisplacementChannel || gauge.channel == kVelocityChannel ||
      gauge.channel == kAccelerationChannel)
    gauge.pattern = rig.folded(gauge.pattern);
  if (gauge.channel == kReactionChannel) gauge.pattern = folded_reaction(gauge, whole, rig);
  for (Pattern& span : gauge.spans) span = whole.image_of(span);
  for (Term& term : gauge.pattern) {
    if (gauge.channel == kBarForceChannel) term.index = whole.beam_images[term.index];
    if (gauge.channel == kTemperatureChannel || gauge.channel == kHumidityChannel)
      term.index = whole.images[term.index].body;
    if (gauge.channel != kActuatorLoadChannel) continue;
    const MirroredRig::Role& role = rig.roles()[term.index];
    term = {static_cast<std::uint32_t>(role.original), term.weight * role.sign * role.factor};
  }
  return gauge;
}

}  // namespace

Loading fold_loading(Whole& whole, const RigSpec& spec, std::size_t part_bodies) {
  const MirroredRig rig(whole, spec, part_bodies);
  const Loading& all = whole.loading;
  const std::size_t offset = all.platens.first - part_bodies;
  Loading part{.dof_count = all.dof_count - dof_of(offset, 0),
               .platens = {part_bodies, all.platens.count},
               .first_plate_node = all.first_plate_node - offset,
               .lead = rig.roles()[all.lead].original};
  for (const Dof dof : all.imposed_strains) part.imposed_strains.push_back(whole.image_of(dof).index);
  fold_holds(whole, rig, part);
  fold_contacts(whole, rig, part);
  fold_actions(whole, rig, part);
  fold_exposures(whole, spec, part);
  for (const Gauge& gauge : all.gauges) part.gauges.push_back(folded_gauge(gauge, whole, rig));
  return part;
}

}  // namespace ldpm
