#pragma once

#include <algorithm>
#include <vector>

#include "server/calibration/search/surrogate.h"

namespace ldpm {

// The share by which a measured figure may be off beyond the scatter of specimens, and one from the Model Code.
inline constexpr double kFigureError = 0.01;
inline constexpr double kAssumedError = 0.15;

inline bool is_all_assumed(const v1::Fit::Test& test) {
  return test.measured().empty() && std::ranges::all_of(test.figures(), &v1::Fit::Figure::assumed);
}

// The sum of the squared residuals of all tests, with a weak pull towards the start.
class LeastSquares {
 public:
  // A test with no samples does not count.
  LeastSquares(const std::vector<Surrogate>& tests, const std::vector<Parameter>& parameters)
      : tests_(tests), parameters_(parameters) {}

  double cost(const Coordinates& at) const { return linearised(at).cost; }

  // Within the bounds, and within `reach` of `from` in each coordinate. A parameter that no test feels stays.
  Coordinates minimum(const Coordinates& from, const Coordinates& reach) const;

  struct Uncertainty {
    Eigen::MatrixXd covariance;
    // For each test: the largest variance that one seed gives any coordinate.
    std::vector<double> seed_variances;
    // For each parameter.
    std::vector<bool> is_determined;
    std::vector<bool> is_assumed;
  };

  Uncertainty uncertainty(const Coordinates& at, const v1::FitPlan& plan) const;

 private:
  struct Linearised {
    double cost;
    Eigen::VectorXd gradient;
    Eigen::MatrixXd curvature;
  };

  Linearised linearised(const Coordinates& at) const;

  const std::vector<Surrogate>& tests_;
  const std::vector<Parameter>& parameters_;
};

}  // namespace ldpm
