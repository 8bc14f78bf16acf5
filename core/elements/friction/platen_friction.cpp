#include "core/elements/friction/platen_friction.h"

#include <cmath>

#include "core/base/state_archive.h"

namespace ldpm {

PlatenFriction::PlatenFriction(std::span<const FrictionContact> contacts, std::span<const double> diagonal)
    : contacts_(contacts) {
  constexpr double kSpringShare = 0.3;  // of the node's own stiffness; more would shorten the stable step
  for (const FrictionContact& contact : contacts)
    states_.push_back({.stiffness = kSpringShare * diagonal[contact.slide[0].front().index]});
}

void PlatenFriction::add_forces(const Step& step, std::span<double> forces) {
  for (std::size_t i = 0; i < states_.size(); ++i) {
    const std::array<Pattern, 2>& slide = contacts_[i].slide;
    State& state = states_[i];
    const std::array<double, 2> position = {dot(slide[0], step.displacements), dot(slide[1], step.displacements)};
    if (is_linear_) state = {.stiffness = state.stiffness};
    std::array<double, 2> trial;
    for (int k = 0; k < 2; ++k) trial[k] = state.force[k] + state.stiffness * (position[k] - state.position[k]);
    const double size = std::sqrt(trial[0] * trial[0] + trial[1] * trial[1]);
    const double limit = contacts_[i].limit(state.slip, forces);
    const bool slips = size > limit && !is_linear_;
    if (slips) state.slip += (size - limit) / state.stiffness;
    for (int k = 0; k < 2; ++k) {
      const double force = slips ? trial[k] * limit / size : trial[k];
      work_ += (force + state.force[k]) / 2 * (position[k] - state.position[k]);
      state.force[k] = force;
      add_to(forces, slide[k], force);
    }
    state.position = position;
  }
}

void PlatenFriction::transfer(StateArchive& archive) { archive(states_, work_); }

std::unique_ptr<Element> PlatenFriction::linearised(Stiffness /*which*/) const {
  auto stuck = std::make_unique<PlatenFriction>(*this);
  stuck->is_linear_ = true;
  return stuck;
}

void PlatenFriction::add_stiffness(const StiffnessSink& sink) const {
  for (std::size_t i = 0; i < states_.size(); ++i) {
    for (const Pattern& slide : contacts_[i].slide) {
      for (const Term& row : slide) {
        for (const Term& column : slide) {
          StiffnessBlock block{row.index / kDofsPerBody, column.index / kDofsPerBody};
          block.at(row.index, column.index) = states_[i].stiffness * row.weight * column.weight;
          if (block.row_body <= block.column_body) sink(block);
        }
      }
    }
  }
}

}  // namespace ldpm
