#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Draws the values of keys from distributions, so that a few runs stand for many.
namespace ldpm {

// The standard normal scores of one more key for `count` runs. They are spread evenly over the distribution, as in a
// Latin hypercube, and are then given a mean of 0, a variance of 1 and no correlation with the `earlier` keys' scores.
// The same arguments always give the same scores. `count` is at least two more than there are earlier keys.
std::vector<double> next_scores(const std::vector<std::vector<double>>& earlier, std::size_t count);

class Distribution {
 public:
  // Reads "normal(38, 4)", "lognormal(30 GPa, 10%)" or "uniform(3, 5)". It is empty for any other text, but throws
  // InputError at `place` if only the part in brackets is wrong.
  static std::optional<Distribution> parse(std::string_view text, const std::string& place);

  // As a job has it, with its unit.
  std::string value_at(double score) const;

 private:
  enum class Shape { kNormal, kLognormal, kUniform };

  Shape shape_ = Shape::kNormal;
  double first_ = 0;   // the mean, or the least
  double second_ = 0;  // the deviation, or the greatest
  std::string unit_;
};

}  // namespace ldpm
