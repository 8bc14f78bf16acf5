#pragma once

#include <vector>

#include "server/calibration/planning/identification.h"
#include "server/calibration/search/comparison.h"
#include "server/calibration/search/parameter.h"

namespace ldpm {

// A point of the search: the coordinate of each parameter.
using Coordinates = Eigen::VectorXd;

struct Sample {
  Coordinates at;
  const Outcome* outcome;
};

// Predicts the residuals of one test near its runs: by scaling where that holds, and by differences elsewhere.
class Surrogate {
 public:
  Surrogate(const v1::FitPlan& plan, int test, const std::vector<Parameter>& parameters);

  // Two runs on one seed, which differ in one parameter.
  struct Difference {
    Eigen::Index parameter;
    Sample from;
    Sample to;
  };

  std::vector<Sample> samples;
  std::vector<Difference> differences;

  const Comparison& comparison() const { return comparison_; }
  bool needs_differences(Eigen::Index parameter) const {
    return is_felt_[parameter] && scalings_[parameter] == Scaling::kNone;
  }

  struct Prediction {
    Eigen::MatrixXd each;  // a column of residuals for each sample
    Eigen::MatrixXd slopes;
    Eigen::VectorXd weights;  // of each residual in the sum of squares
    Eigen::VectorXd mean() const { return each.rowwise().mean(); }
  };

  // It needs a sample.
  Prediction predict(const Coordinates& at) const;

  // Has the curves count by how near the runs come to them there, be it for scatter or for their shape.
  void weigh_at(const Coordinates& at);

 private:
  Eigen::VectorXd scaled_residuals(const Sample& sample, const Coordinates& at) const;

  const v1::Fit::Test& shown_;
  Comparison comparison_;
  std::vector<bool> is_felt_;
  std::vector<Scaling> scalings_;
  Eigen::VectorXd weights_ = Eigen::VectorXd::Ones(comparison_.size());
};

}  // namespace ldpm
