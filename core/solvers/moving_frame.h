#pragma once

#include <span>
#include <vector>

#include "core/loading/loading.h"

namespace ldpm {

// In a quasi-static stage the nodes are carried along the elastic response to each jack, and only their departure from
// it has inertia. So nothing rings until something cracks, and a beam's deflection costs no kinetic energy.
class MovingFrame {
 public:
  void clear() { shapes_.clear(); }
  // `response` is to a unit travel of the actuator. What has no inverse mass is moved by other means.
  void add(std::size_t actuator, std::span<const double> response, std::span<const double> inverse_masses);

  void carry(std::size_t actuator, double travel, std::span<double> displacements) const;
  // What carrying the nodes adds to the actuator's load, by virtual work.
  double load(std::size_t actuator, std::span<const double> residuals) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(shapes_);
  }

 private:
  std::vector<std::vector<double>> shapes_;  // for each actuator; empty if it carries nothing
};

}  // namespace ldpm
