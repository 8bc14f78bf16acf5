#pragma once

#include <set>
#include <string>
#include <vector>

#include "server/calibration/search/least_squares.h"

namespace ldpm {

// Writes up a search as it goes.
class Findings {
 public:
  Findings(const v1::FitPlan& plan, const std::vector<Parameter>& parameters);

  void begin_phase(const char* phase) { fit_.set_phase(phase); }
  // The tests' latest samples.
  void show(const std::vector<Surrogate>& tests);
  void note_failed_run(int test, const std::string& error);
  void note_unsettled();
  void state_uncertainty(const Coordinates& at, const LeastSquares::Uncertainty& uncertainty);

  // One of these comes last. `fresh` has the runs on new seeds, and `all` the averaged ones too.
  void pause(const Coordinates& at, int expected_runs);
  void fail(const Coordinates& at, const std::string& message);
  void conclude(const Coordinates& at, const std::vector<Surrogate>& all, const std::vector<Surrogate>& fresh,
                int runs);

  v1::Fit report() && { return std::move(fit_); }

 private:
  void set_values(const Coordinates& at);
  // `errors` has the standard error of each residual's mean.
  void judge_curves(int test, const Surrogate& fresh, const Coordinates& at, const Eigen::VectorXd& errors);
  void judge_figures(const v1::Fit::Test& shown, const Eigen::VectorXd& errors);
  void mismatch(const v1::Fit::Test& shown, const std::string& how);

  const v1::FitPlan& plan_;
  const std::vector<Parameter>& parameters_;
  v1::Fit fit_;
  std::set<int> failing_tests_;
};

}  // namespace ldpm
