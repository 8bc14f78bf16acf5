#include "core/solvers/actuators.h"

#include <algorithm>
#include <cmath>

namespace ldpm {

Actuators::Actuators(const Loading& loading)
    : loading_(loading), states_(loading.actuators.size()), loads_(loading.actuators.size()) {
  for (std::size_t i = 0; i < size(); ++i) {
    if (loading.actuators[i].is_strain) states_[i].control = Control::kDisplacement;
  }
}

void Actuators::begin_stage(std::size_t stage) {
  stage_ = stage;
  for (const Action& action : loading_.stages[stage].actions) states_[action.actuator].control = action.control;
  for (std::size_t i = 0; i < size(); ++i) {
    if (loading_.actuators[i].held_from == stage) states_[i].control = Control::kDisplacement;
    states_[i].target = states_[i].start = states_[i].control == Control::kLoad ? loads_[i] : states_[i].position;
  }
}

double Actuators::target(std::size_t actuator, double fraction) const {
  const State& state = states_[actuator];
  const std::vector<Action>& actions = loading_.stages[stage_].actions;
  const auto action = std::ranges::find(actions, actuator, &Action::actuator);
  if (action == actions.end()) return state.start;
  const std::span<const HistoryPoint> history = action->history;
  const bool relative = state.control == Control::kDisplacement;
  const auto next = std::ranges::lower_bound(history.first(history.size() - 1), fraction, {}, &HistoryPoint::fraction);
  const HistoryPoint last = next == history.begin() ? HistoryPoint{0, relative ? 0 : state.start} : *(next - 1);
  const double share = (fraction - last.fraction) / (next->fraction - last.fraction);
  return (relative ? state.start : 0) + std::lerp(last.value, next->value, share);
}

void Actuators::prescribe(double fraction, std::span<double> displacements) {
  for (const Action& action : loading_.stages[stage_].actions) {
    const double value = states_[action.actuator].target = target(action.actuator, fraction);
    const Term& term = loading_.actuators[action.actuator].pattern.front();
    if (action.control == Control::kDisplacement && !action.gauge) displacements[term.index] = value / term.weight;
  }
}

std::vector<Dof> Actuators::held_dofs() const {
  std::vector<Dof> dofs;
  for (std::size_t i = 0; i < size(); ++i) {
    if (states_[i].control == Control::kDisplacement) dofs.push_back(loading_.actuators[i].pattern.front().index);
  }
  return dofs;
}

void Actuators::subtract_loads(std::span<double> forces) const {
  for (std::size_t i = 0; i < size(); ++i) {
    if (states_[i].control != Control::kLoad) continue;
    add_to(forces, loading_.actuators[i].pattern, -states_[i].target);
  }
}

void Actuators::measure(std::span<const double> displacements, std::span<const double> residuals) {
  for (std::size_t i = 0; i < size(); ++i) {
    State& state = states_[i];
    const Pattern& pattern = loading_.actuators[i].pattern;
    const double position = dot(pattern, displacements);
    const double load =
        state.control == Control::kLoad ? state.target : residuals[pattern.front().index] / pattern.front().weight;
    work_ += (load + loads_[i]) / 2 * (position - state.position);
    state.position = position;
    loads_[i] = load;
  }
}

}  // namespace ldpm
