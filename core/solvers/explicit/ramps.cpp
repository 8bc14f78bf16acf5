#include "core/solvers/explicit/ramps.h"

#include <algorithm>
#include <numbers>
#include <set>
#include <utility>

#include "core/solvers/linear/elastic_system.h"

namespace ldpm {
namespace {

using Vector = std::vector<double>;

Vector unit_response(const Model& model, const Action& action, std::span<const double> inverse_masses,
                    ElasticSystem& system) {
  Vector loads(model.loading.dof_count);
  Vector motion(model.loading.dof_count);
  for (const Term& term : model.loading.actuators[action.actuator].pattern) {
    if (action.control == Control::kLoad) loads[term.index] += term.weight;
    if (action.control == Control::kDisplacement) motion[term.index] = 1 / term.weight;
  }
  load_masters(model.loading.links, loads);
  system.solve(inverse_masses, loads, motion);
  return motion;
}

struct Vibration {
  double stiffness = 0;
  double inertia = 0;

  // By Rayleigh's quotient.
  double period() const { return stiffness > 0 ? 2 * std::numbers::pi * std::sqrt(inertia / stiffness) : 0; }
};

Vibration vibration_in(Vector& shape, std::span<const double> inverse_masses, const Model& model,
                       ElasticSystem& system) {
  Vector forces(shape.size());
  system.apply(shape, forces);
  for (const Link& link : model.loading.links) forces[link.slave] = 0;
  Vibration vibration;
  for (std::size_t dof = 0; dof < shape.size(); ++dof) {
    vibration.stiffness += shape[dof] * forces[dof];
    if (inverse_masses[dof] > 0) vibration.inertia += shape[dof] * shape[dof] / inverse_masses[dof];
  }
  return vibration;
}

// How the specimen would sag, with its jacks held, under the inertia of `response`.
Vector ringing_shape(const Vector& response, std::span<const double> inverse_masses, ElasticSystem& system) {
  constexpr double kRoughly = 0.1;
  Vector loads(response.size());
  for (std::size_t dof = 0; dof < loads.size(); ++dof)
    loads[dof] = inverse_masses[dof] > 0 ? response[dof] / inverse_masses[dof] : 0;
  Vector shape(response.size());
  system.solve(inverse_masses, loads, shape, kRoughly);
  return shape;
}

}  // namespace

std::vector<Ramp> plan_ramps(const Model& model, const Assembly& assembly, const Stage& stage, Actuators& actuators,
                             std::span<const double> inverse_masses) {
  std::set<double> corners = {1};
  for (const Action& action : stage.actions) {
    for (const HistoryPoint& point : action.history) corners.insert(point.fraction);
  }
  if (model.settings.steps && corners.size() == 1) return {{.begin = 0, .end = 1}};  // There is nothing to choose.

  ElasticSystem system(assembly, Element::Stiffness::kInitial);
  std::vector<Vector> responses;
  // A bar between held ends rings about twice as fast as in the shape that it is stretched to, and a beam far faster.
  constexpr double kBarRinging = 0.5;
  double ringing_period = 0;
  const bool only_jacks = std::ranges::count(stage.actions, Control::kLoad, &Action::control) == 0;
  for (const Action& action : stage.actions) {
    responses.push_back(unit_response(model, action, inverse_masses, system));
    // Fixed steps need no period, and with too few of them the frame would hide the inertia that spoils the curve.
    if (model.settings.steps) continue;
    if (action.control == Control::kDisplacement)
      actuators.frame().add(action.actuator, responses.back(), inverse_masses);
    if (only_jacks) {
      Vector shape = ringing_shape(responses.back(), inverse_masses, system);
      ringing_period = std::max(ringing_period, vibration_in(shape, inverse_masses, model, system).period());
    }
  }
  std::vector<Ramp> ramps;
  double begin = 0;
  for (const double end : corners) {
    Vector motion(model.loading.dof_count);
    for (std::size_t i = 0; i < responses.size(); ++i) {
      const std::size_t actuator = stage.actions[i].actuator;
      const double change = actuators.target(actuator, end) - actuators.target(actuator, begin);
      for (std::size_t dof = 0; dof < motion.size(); ++dof) motion[dof] += change * responses[i][dof];
    }
    const Vibration vibration = vibration_in(motion, inverse_masses, model, system);
    double linear_share = 1;
    for (const auto& element : assembly.elements) linear_share = std::min(linear_share, element->elastic_share(motion));
    const bool is_first =
        ramps.empty() && &stage == model.loading.stages.data();  // A later ramp may start from cracks.
    ramps.push_back({.begin = std::exchange(begin, end),
                     .end = end,
                     .energy = std::max(vibration.stiffness / 2, 0.0),
                     .period = only_jacks ? ringing_period / kBarRinging : vibration.period(),
                     .ringing = is_first && only_jacks ? kBarRinging : 1,
                     .linear_share = linear_share});
  }
  return ramps;
}

}  // namespace ldpm
