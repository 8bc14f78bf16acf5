#pragma once

#include <span>
#include <vector>

// The statistics of a prediction. docs/predictions.md has the method.
namespace ldpm {

// Of a logarithm, or of a figure that is not always above zero.
struct Variance {
  double value = 0;
  double samples = 0;  // that it was found from
};

struct Interval {
  double mean, deviation, low, high, characteristic;
};

// Of one more specimen, whose logarithm or value is `centre` plus independent errors with these variances.
Interval interval_of(double centre, std::span<const Variance> errors, bool is_logarithm);

// The shares of the values' variance that each input explains, and last the share that none does. `scores` has those of
// each run.
std::vector<double> variance_shares(const std::vector<std::vector<double>>& scores, const std::vector<double>& values);

}  // namespace ldpm
