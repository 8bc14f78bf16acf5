#pragma once

#include <optional>

namespace ldpm {

// Chooses the length of a static step, as a share of the stage: long where the curve is straight, and short where it
// bends.
class StepControl {
 public:
  // `first` takes the specimen to its first damage. With `fixed`, a step is shorter only if it fails.
  // `tolerance` is that of SolverSettings.
  void begin_stage(double first, std::optional<double> fixed, double tolerance);

  double length() const { return length_; }
  // Halves the step that was `taken`. False if it may not be shorter.
  bool cut(double taken);
  // A step that no cut has mended is a jump to a distant equilibrium, which takes long to reach.
  int most_iterations(double taken) const { return taken < 8 * shortest_ ? 1000 : 80; }
  // `bend` is how far the load has left the line of the step before, over the peak load.
  bool is_too_long(double taken, double bend) const;
  void adapt(double bend);

  static constexpr double kSharpBend = 0.06;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(length_, shortest_, longest_, usual_bend_, is_fixed_);
  }

 private:
  double length_ = 0;
  double shortest_ = 0;
  double longest_ = 0;
  double usual_bend_ = 0;
  bool is_fixed_ = false;
};

}  // namespace ldpm
