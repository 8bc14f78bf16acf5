#include "spec/job_files/sampling.h"

#include <fmt/format.h>

#include <algorithm>
#include <boost/math/distributions/normal.hpp>
#include <charconv>
#include <cmath>
#include <numeric>
#include <random>

#include "common/input_error.h"
#include "common/invariant.h"
#include "common/text.h"

namespace ldpm {
namespace {

double dot_of(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// A number and what follows it.
std::optional<std::pair<double, std::string>> split_quantity(std::string_view text) {
  text = trimmed(text);
  double number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc() || !std::isfinite(number)) return std::nullopt;
  return std::pair(number, std::string(trimmed(text.substr(end - text.begin()))));
}

}  // namespace

std::vector<double> next_scores(const std::vector<std::vector<double>>& earlier, std::size_t count) {
  constexpr int kShuffles = 200;  // The least correlated is kept, so that little of the even spread is lost below.
  LDPM_ASSERT(count >= earlier.size() + 2);
  std::vector<double> order(count);
  for (std::size_t i = 0; i < count; ++i)
    order[i] = quantile(boost::math::normal(), (static_cast<double>(i) + 0.5) / static_cast<double>(count));
  // The standard fixes the engine's numbers, but not those of std::shuffle.
  std::mt19937 engine(earlier.size() + 1);
  std::vector<double> scores;
  double least = HUGE_VAL;
  for (int attempt = 0; attempt < kShuffles; ++attempt) {
    for (std::size_t i = count; i > 1; --i) std::swap(order[i - 1], order[engine() % i]);
    double overlap = 0;
    for (const std::vector<double>& other : earlier) overlap += std::pow(dot_of(order, other), 2);
    if (overlap >= least) continue;
    least = overlap;
    scores = order;
  }
  for (const std::vector<double>& other : earlier) {
    const double share = dot_of(other, other) > 0 ? dot_of(scores, other) / dot_of(other, other) : 0;
    for (std::size_t i = 0; i < count; ++i) scores[i] -= share * other[i];
  }
  const double deviation = std::sqrt(dot_of(scores, scores) / static_cast<double>(count - 1));
  for (double& score : scores) score /= deviation;
  return scores;
}

std::optional<Distribution> Distribution::parse(std::string_view text, const std::string& place) {
  text = trimmed(text);
  const std::size_t open = text.find('(');
  const std::string name = lower_case(trimmed(text.substr(0, open)));
  if (open == std::string_view::npos || (name != "normal" && name != "lognormal" && name != "uniform"))
    return std::nullopt;
  const auto refusal = [&](const char* why) {
    return InputError::at_key(place, fmt::format("has {:.80}, {}", text, why));
  };
  const std::vector<std::string_view> parts = split(text.substr(open + 1, text.size() - open - 2), ',');
  const auto first = split_quantity(parts.front());
  const auto second = split_quantity(parts.back());
  if (!text.ends_with(')') || parts.size() != 2 || !first || !second)
    throw refusal("but needs two numbers, as in normal(38, 4), lognormal(30 GPa, 10%) or uniform(3, 5)");
  Distribution read;
  read.shape_ = name == "normal" ? Shape::kNormal : name == "uniform" ? Shape::kUniform : Shape::kLognormal;
  read.unit_ = first->second;
  read.first_ = first->first;
  const bool is_share = second->second == "%" && read.unit_ != "%" && read.shape_ != Shape::kUniform;
  read.second_ = is_share ? std::abs(read.first_) * second->first / 100 : second->first;
  if (!is_share && second->second != read.unit_)
    throw refusal("whose numbers differ in their units; give both the same");
  if (read.shape_ == Shape::kUniform && read.second_ <= read.first_) throw refusal("which needs the least value first");
  if (read.shape_ != Shape::kUniform && read.second_ <= 0) throw refusal("whose deviation must be above 0");
  if (read.shape_ == Shape::kLognormal && read.first_ <= 0) throw refusal("whose mean must be above 0");
  return read;
}

std::string Distribution::value_at(double score) const {
  double value = first_ + second_ * score;
  if (shape_ == Shape::kUniform) value = std::lerp(first_, second_, cdf(boost::math::normal(), score));
  if (shape_ == Shape::kLognormal) {
    const double variance = std::log1p(std::pow(second_ / first_, 2));
    value = first_ * std::exp(std::sqrt(variance) * score - variance / 2);
  }
  return fmt::format("{:.6g}{}{}", value, unit_.empty() ? "" : " ", unit_);
}

}  // namespace ldpm
