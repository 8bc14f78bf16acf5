#pragma once

#include <span>
#include <vector>

#include "core/loading/loading.h"

namespace ldpm {

// The actuators of a loading as they run: what each is told to do, and what it reads.
class Actuators {
 public:
  explicit Actuators(const Loading& loading);

  void begin_stage(std::size_t stage);

  // Sets the displacements that are prescribed at `fraction` of the stage. A jack that a gauge controls is left alone.
  void prescribe(double fraction, std::span<double> displacements);
  // Takes the applied loads off the internal forces.
  void subtract_loads(std::span<double> forces) const;
  // Reads loads and positions, and adds up the work done. `residuals` include those of slaves.
  void measure(std::span<const double> displacements, std::span<const double> residuals);

  std::size_t size() const { return states_.size(); }
  Control control(std::size_t actuator) const { return states_[actuator].control; }
  // The position or load that an actuator is to have at `fraction` of the stage.
  double target(std::size_t actuator, double fraction) const;
  double position(std::size_t actuator) const { return states_[actuator].position; }
  std::span<const double> loads() const { return loads_; }
  double work() const { return work_; }
  // Those of the actuators that are under displacement control.
  std::vector<Dof> held_dofs() const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(stage_, states_, loads_, work_);
  }

 private:
  struct State {
    Control control = Control::kLoad;
    double start = 0;  // the target when the stage began
    double target = 0;
    double position = 0;

    template <class Archive>
    void serialize(Archive& archive) {
      archive(control, start, target, position);
    }
  };

  const Loading& loading_;
  std::size_t stage_ = 0;
  std::vector<State> states_;
  std::vector<double> loads_;
  double work_ = 0;
};

}  // namespace ldpm
