#pragma once

#include <algorithm>
#include <vector>

#include "common/invariant.h"
#include "core/mechanics/dofs.h"
#include "core/mechanics/element.h"

namespace ldpm {

// The elements of a model, and the links between its degrees of freedom.
class Assembly {
 public:
  // `links` must outlive it.
  explicit Assembly(std::span<const Link> links = {}) : links_(links) { assert_are_sound(links); }

  // Elements act in the order in which they are added, but one that reads the forces of the others comes last.
  void add(std::unique_ptr<Element> element) {
    const auto reader = std::ranges::find_if(elements_, &Element::reads_forces);
    LDPM_ASSERT(reader == elements_.end() || !element->reads_forces());  // Each would need the forces of the other.
    elements_.insert(reader, std::move(element));
  }

  std::span<const std::unique_ptr<Element>> elements() const { return elements_; }
  std::span<const Link> links() const { return links_; }

  // Sets the slaves in `displacements`, which become those of `step`. Adds the internal forces to `forces`, and then
  // those of slaves to their masters.
  void add_forces(std::span<double> displacements, std::span<double> forces, Step step = {}) {
    follow_masters(links_, displacements);
    step.displacements = displacements;
    for (const auto& element : elements_) element->add_forces(step, forces);
    load_masters(links_, forces);
  }

  std::span<const double> channel(GaugeChannel wanted) const {
    const auto owner =
        std::ranges::find_if(elements_, [&](const auto& element) { return !element->channel(wanted).empty(); });
    LDPM_ASSERT(owner != elements_.end() || wanted == kStressingChannel);
    return owner != elements_.end() ? (*owner)->channel(wanted) : std::span<const double>();
  }

  void add_stiffness(const StiffnessSink& sink) const {
    for (const auto& element : elements_) element->add_stiffness(sink);
  }

  Assembly linearised(Element::Stiffness which) const {
    Assembly linear(links_);
    for (const auto& element : elements_) {
      if (auto undamaged = element->linearised(which)) linear.add(std::move(undamaged));
    }
    return linear;
  }

 private:
  std::vector<std::unique_ptr<Element>> elements_;
  std::span<const Link> links_;
};

}  // namespace ldpm
