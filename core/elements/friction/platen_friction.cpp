#include "core/elements/friction/platen_friction.h"

#include <algorithm>
#include <cmath>

#include "core/base/state_archive.h"

namespace ldpm {

PlatenFriction::PlatenFriction(std::span<const FrictionContact> contacts, std::span<const double> inverse_masses,
                               double time_step, double step_factor)
    : contacts_(contacts) {
  // Stability needs ω² < 4/Δt². The lattice takes step_factor² of that, and a spring adds k/m: half of what is left.
  const double stiffness_per_mass = 2 * std::max(0.02, 1 - step_factor * step_factor) / (time_step * time_step);
  for (const FrictionContact& contact : contacts) {
    const double inverse_mass =
        std::max(inverse_masses[contact.slide[0].front().index], inverse_masses[contact.slide[1].front().index]);
    states_.push_back({.stiffness = inverse_mass > 0 ? stiffness_per_mass / inverse_mass : 0});
  }
}

void PlatenFriction::add_forces(std::span<const double> displacements, std::span<double> forces) {
  for (std::size_t i = 0; i < states_.size(); ++i) {
    const auto& [pressure, slide, law] = contacts_[i];
    State& state = states_[i];
    const std::array<double, 2> position = {dot(slide[0], displacements), dot(slide[1], displacements)};
    std::array<double, 2> trial;
    for (int k = 0; k < 2; ++k) trial[k] = state.force[k] + state.stiffness * (position[k] - state.position[k]);
    const double size = std::sqrt(trial[0] * trial[0] + trial[1] * trial[1]);
    const double coefficient = law.residual + (law.initial - law.residual) * law.slip / (law.slip + state.slip);
    const double limit = coefficient * std::max(0.0, pressure.weight * forces[pressure.index]);
    const bool slips = size > limit;
    if (slips) state.slip += (size - limit) / state.stiffness;
    for (int k = 0; k < 2; ++k) {
      const double force = slips ? trial[k] * limit / size : trial[k];
      work_ += (force + state.force[k]) / 2 * (position[k] - state.position[k]);
      state.force[k] = force;
      for (const Term& term : slide[k]) forces[term.index] += term.weight * force;
    }
    state.position = position;
  }
}

void PlatenFriction::transfer(StateArchive& archive) { archive(states_, work_); }

}  // namespace ldpm
