#include "core/solver/legs.h"

#include <algorithm>
#include <numbers>
#include <set>
#include <utility>

#include "core/solver/elastic_system.h"

namespace ldpm {
namespace {

using Field = std::vector<double>;

Field unit_response(const Model& model, const Action& action, std::span<const double> inverse_masses,
                    ElasticSystem& system) {
  Field loads(model.loading.dof_count);
  Field motion(model.loading.dof_count);
  for (const Term& term : model.loading.actuators[action.actuator].pattern) {
    if (action.control == Control::kLoad) loads[term.index] += term.weight;
    if (action.control == Control::kDisplacement) motion[term.index] = 1 / term.weight;
  }
  load_masters(model.loading.links, loads);
  system.solve(inverse_masses, loads, motion);
  return motion;
}

// Weighting each edge by its own overstrain finds the region that fails first, without resting on one stray edge.
double linear_share(const Model& model, const Field& motion) {
  double squares = 0;
  double fourth_powers = 0;
  for (const Chunk& chunk : model.lattice.chunks) {
    for (const EdgeBundle& bundle : chunk.bundles) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        double strain = 0;
        for (int axis = 0; axis < 3; ++axis) {
          const double shift = motion[dof_of(bundle.to[lane], axis)] - motion[dof_of(bundle.from[lane], axis)];
          strain += shift * bundle.normal[axis][lane] / bundle.length[lane];
        }
        const double ratio = strain / (strain > 0 ? model.material.cracking_strain : model.material.crushing_strain);
        squares += ratio * ratio;
        fourth_powers += ratio * ratio * ratio * ratio;
      }
    }
  }
  return fourth_powers > squares ? std::sqrt(squares / fourth_powers) : 1;
}

Leg measure_leg(const Model& model, Field& motion, std::span<const double> inverse_masses, ElasticSystem& system) {
  Field forces(motion.size());
  system.apply(motion, forces);
  const double share = linear_share(model, motion);
  for (const Link& link : model.loading.links) motion[link.slave] = 0;
  double stiffness = 0;
  double inertia = 0;
  for (std::size_t dof = 0; dof < motion.size(); ++dof) {
    stiffness += motion[dof] * forces[dof];
    if (inverse_masses[dof] > 0) inertia += motion[dof] * motion[dof] / inverse_masses[dof];
  }
  const double period = stiffness > 0 ? 2 * std::numbers::pi * std::sqrt(inertia / stiffness) : 0;  // Rayleigh
  return {.energy = std::max(stiffness / 2, 0.0), .period = period, .linear_share = share};
}

}  // namespace

std::vector<Leg> plan_legs(const Model& model, const Stage& stage, const Drives& drives,
                           std::span<const double> inverse_masses) {
  ElasticSystem system(model, model.material.elastic);
  std::vector<Field> responses;
  std::set<double> corners = {1};
  for (const Action& action : stage.actions) {
    responses.push_back(unit_response(model, action, inverse_masses, system));
    for (const HistoryPoint& point : action.history) corners.insert(point.fraction);
  }
  std::vector<Leg> legs;
  double begin = 0;
  for (const double end : corners) {
    Field motion(model.loading.dof_count);
    for (std::size_t i = 0; i < responses.size(); ++i) {
      const std::size_t actuator = stage.actions[i].actuator;
      const double change = drives.target(actuator, end) - drives.target(actuator, begin);
      for (std::size_t dof = 0; dof < motion.size(); ++dof) motion[dof] += change * responses[i][dof];
    }
    Leg& leg = legs.emplace_back(measure_leg(model, motion, inverse_masses, system));
    leg.begin = std::exchange(begin, end);
    leg.end = end;
    // Between held ends a whole bar rings about twice as fast as in the shape that it is stretched to. A later leg may
    // start from a cracked one.
    const bool is_first = legs.size() == 1 && &stage == model.loading.stages.data();
    leg.ringing = is_first && std::ranges::count(stage.actions, Control::kLoad, &Action::control) == 0 ? 0.5 : 1;
  }
  return legs;
}

}  // namespace ldpm
