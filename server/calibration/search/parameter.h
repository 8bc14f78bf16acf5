#pragma once

#include <string>

#include "ldpm/v1/fit.pb.h"

namespace ldpm {

// A fitted key. The search moves in its coordinate, which is 0 at the start: the logarithm of the value or, for a key
// that may be 0, a share of its range.
class Parameter {
 public:
  Parameter(const v1::Bound& bound, double start) : bound_(bound), start_(start) {}

  const std::string& name() const { return bound_.key(); }
  // To five digits, as it is written into jobs.
  double value_at(double coordinate) const;
  // Of the value, by the coordinate.
  double slope_at(double coordinate) const { return is_logarithmic() ? value_at(coordinate) : unit(); }
  double lowest() const { return coordinate_of(bound_.min()); }
  double highest() const { return coordinate_of(bound_.max()); }

 private:
  bool is_logarithmic() const { return bound_.min() > 0; }
  double unit() const { return (bound_.max() - bound_.min()) / 3; }
  double coordinate_of(double value) const;

  v1::Bound bound_;
  double start_;
};

// "material.alpha" for "alpha". A name with a dot is a whole key already.
std::string job_key_of(const std::string& name);

// The name that a fit reports for what the user typed.
std::string parameter_name(const std::string& typed);

// The start, unit and limits of a parameter, from a resolved job that has it. `given` may narrow the limits. Throws
// InputError at `key`.
void add_parameter(const std::string& name, const v1::Bound& given, const std::string& key, v1::FitPlan& plan);

// Throws InputError if it is not finite.
double to_five_digits(double value);

}  // namespace ldpm
