#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/loading/loading.h"

namespace ldpm {

// Coulomb friction between nodes and platens. A node sticks by a spring, and slips when the spring's force would pass
// μ times the pressure on it.
class PlatenFriction {
 public:
  // The springs are as stiff as the margin of the time step allows.
  PlatenFriction(std::span<const FrictionContact> contacts, std::span<const double> inverse_masses, double time_step,
                  double step_factor);

  // `forces` are the internal less the external ones, with those of slaves still on the slaves.
  void add_forces(std::span<const double> displacements, std::span<double> forces);

  double work() const { return work_; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(states_, work_);
  }

 private:
  struct State {
    double stiffness = 0;
    std::array<double, 2> position{};
    std::array<double, 2> force{};
    double slip = 0;

    template <class Archive>
    void serialize(Archive& archive) {
      archive(stiffness, position, force, slip);
    }
  };

  std::span<const FrictionContact> contacts_;
  std::vector<State> states_;
  double work_ = 0;
};

}  // namespace ldpm
