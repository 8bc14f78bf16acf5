#include "core/loading/rig/mechanism.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "core/loading/rig/free_motions.h"

namespace ldpm {
namespace {

constexpr std::array kDofNames = {"ux", "uy", "uz", "rx", "ry", "rz"};

// An action, with the motions that are free while it acts.
struct Trial {
  std::size_t stage;
  std::size_t action;
  FreeMotions motions;
  Pattern forces;
  std::span<const std::optional<Control>> controls;  // of each actuator; none before its first action
};

// The Voronoi model's solver balances all loads at once. The others find the response to each by itself.
Pattern forces_of(const Action& action, const Specimen& specimen, const Loading& loading,
                  std::span<const double> loads) {
  if (action.control == Control::kDisplacement || specimen.mesh().tessellation != Tessellation::kCarrier)
    return loading.actuators[action.actuator].pattern;
  Pattern forces;
  for (std::size_t i = 0; i < loads.size(); ++i) {
    if (loads[i] != 0) add_scaled(loading.actuators[i].pattern, loads[i], forces);
  }
  return forces;
}

void for_each_unresisted(const Specimen& specimen, const ElasticBodies& bodies, const Loading& loading,
                         const std::function<void(const Trial&)>& visit) {
  const FreeMotions unheld(specimen, bodies, loading);
  std::vector<std::optional<Control>> controls(loading.actuators.size());
  std::vector<double> loads(loading.actuators.size());
  for (std::size_t stage = 0; stage < loading.stages.size(); ++stage) {
    const std::vector<Action>& actions = loading.stages[stage].actions;
    for (std::size_t i = 0; i < controls.size(); ++i) {
      if (loading.actuators[i].held_from == stage) controls[i] = Control::kDisplacement;
    }
    for (const Action& action : actions) {
      controls[action.actuator] = action.control;
      loads[action.actuator] = action.control == Control::kLoad ? action.history.back().value : 0;
    }
    for (std::size_t a = 0; a < actions.size(); ++a) {
      if (loading.actuators[actions[a].actuator].is_strain) continue;
      Trial trial{stage, a, unheld, forces_of(actions[a], specimen, loading, loads), controls};
      for (std::size_t i = 0; i < controls.size(); ++i) {
        if (controls[i] == Control::kDisplacement && i != actions[a].actuator && !loading.actuators[i].is_strain)
          trial.motions.hold(loading.actuators[i].pattern.front().index);
      }
      if (trial.motions.driven_by(trial.forces) != nullptr) visit(trial);
    }
  }
}

struct NamedMotion {
  int component;  // of the specimen's motion
  FreeMotions::Mode mode;
};

// A slide if one is driven, or else a turn about one of the axes, or else the axis that it turns about most.
NamedMotion simplest_motion(const Trial& trial) {
  const auto named = [](const FreeMotions::Mode& mode, int first) {
    const auto size = [&](int component) { return std::abs(mode[component]); };
    return NamedMotion{std::ranges::max(std::array{first, first + 1, first + 2}, {}, size), mode};
  };
  for (const int turn : {-1, 0, 1, 2}) {
    FreeMotions motions = trial.motions;
    for (int axis = 0; axis < 3; ++axis) {
      if (axis != turn) motions.hold_turn(axis);
    }
    if (const FreeMotions::Mode* mode = motions.driven_by(trial.forces)) return named(*mode, turn < 0 ? 0 : 3);
  }
  return named(*trial.motions.driven_by(trial.forces), 3);
}

// Whether it moves along in a way in which only a later stage acts on it.
bool moves_before_its_action(std::size_t body, const Loading& loading, const Trial& trial, const NamedMotion& motion) {
  for (std::size_t i = 0; i < loading.actuators.size(); ++i) {
    const Dof dof = loading.actuators[i].pattern.front().index;
    if (dof / kDofsPerBody == body && !trial.controls[i] && !loading.actuators[i].held_from &&
        trial.motions.moves(motion.mode, dof))
      return true;
  }
  return false;
}

// What would stop it at one of the job's own platens, if that is free to move along.
std::optional<std::string> remedy_at(const PlatenSpec& platen, std::size_t body, const Trial& trial,
                                     const NamedMotion& motion) {
  const Vec3& travel = platen.travel;
  const int axis = motion.component % 3;
  if (!trial.motions.moves(motion.mode, dof_of(body, motion.component))) return std::nullopt;
  if (platen.hinged && motion.component >= 3 && travel[axis] == 0) {
    const int other = travel[(axis + 1) % 3] == 0 ? (axis + 1) % 3 : (axis + 2) % 3;
    return fmt::format(R"(hinged frees both tilts of the platen "{}", so put "{}" in its list free instead)",
                       platen.name, kDofNames[3 + other]);
  }
  if (std::ranges::count(platen.free, motion.component) == 0) return std::nullopt;
  return fmt::format(R"(take "{}" out of the list free of the platen "{}")", kDofNames[motion.component], platen.name);
}

std::string remedy_for(const RigSpec& spec, const Loading& loading, const Trial& trial, const NamedMotion& motion) {
  const std::size_t own = std::ranges::count(spec.platens, false, &PlatenSpec::is_standard);  // They come first.
  for (std::size_t i = 0; i < own; ++i) {
    if (!moves_before_its_action(loading.platens.first + i, loading, trial, motion)) continue;
    return fmt::format(
        "the platen \"{}\" carries no load until its first action, so give it one with displacement = 0 in this stage",
        spec.platens[i].name);
  }
  for (std::size_t i = 0; i < own; ++i) {
    if (const auto remedy = remedy_at(spec.platens[i], loading.platens.first + i, trial, motion)) return *remedy;
  }
  return motion.component < 3 ? fmt::format("add a support that holds \"{}\"", kDofNames[motion.component])
                              : "add a support that stops that turn";
}

}  // namespace

std::size_t count_unresisted(const Specimen& specimen, const ElasticBodies& bodies, const Loading& loading) {
  std::size_t count = 0;
  for_each_unresisted(specimen, bodies, loading, [&](const Trial&) { ++count; });
  return count;
}

void refuse_mechanism(const RigSpec& spec, const Specimen& specimen, const ElasticBodies& bodies,
                      const Loading& loading) {
  for_each_unresisted(specimen, bodies, loading, [&](const Trial& trial) {
    if (loading.stages[trial.stage].actions[trial.action].control != Control::kLoad) return;
    const NamedMotion motion = simplest_motion(trial);
    const bool is_weight = spec.stages.empty() || trial.stage < loading.first_given_stage();
    const Key key = is_weight ? Key{"test.gravity"}
                              : spec.stages[trial.stage - loading.first_given_stage()].actions[trial.action].key;
    key.refuse(fmt::format("moves the specimen as a rigid body: it is a mechanism, free to {} {} ({}); {}",
                           motion.component < 3 ? "slide along" : "turn about", "xyz"[motion.component % 3],
                           kDofNames[motion.component], remedy_for(spec, loading, trial, motion)));
  });
}

}  // namespace ldpm
