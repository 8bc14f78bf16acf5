#pragma once

#include <span>
#include <vector>

#include "core/solvers/linear/dof_blocks.h"

namespace ldpm {

// Creep and drying move a specimen in one step of time much as they did in the last. That motion is given to the nodes
// as the step is brought on, so that the solver has only to find the difference. A crack that has jumped does not jump
// again, so a forecast is followed only if the one before it came true.
class MotionForecast {
 public:
  explicit MotionForecast(std::size_t dofs) : expected_(dofs), found_(dofs) {}

  // Creep and swelling impose about `likeness` times the strain that they did in the step before.
  void begin_step(double likeness, DofBlocks& blocks);
  bool is_followed() const { return is_followed_; }
  // By that share of the step, in each step of the solver.
  void advance(double share, std::vector<double>& displacements, std::span<const double> residuals, DofBlocks& blocks);
  // Against the residuals, N·mm.
  double work() const { return work_; }
  // What the solver has moved the nodes by.
  void note(std::span<const double> motion, DofBlocks& blocks);

  template <class Archive>
  void serialize(Archive& archive) {
    archive(expected_, found_, last_share_, work_, is_followed_);
  }

 private:
  std::vector<double> expected_;
  std::vector<double> found_;  // in all, once the step has been brought on
  double last_share_ = 0;
  double work_ = 0;
  bool is_followed_ = false;
};

}  // namespace ldpm
