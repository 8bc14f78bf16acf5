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
    StickingSpring& spring = states_[i];
    if (is_linear_) spring = {.stiffness = spring.stiffness};
    const double limit = is_linear_ ? HUGE_VAL : contacts_[i].limit(spring.slip, forces);
    spring.move(contacts_[i].slide, step.displacements, limit, forces, work_);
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
