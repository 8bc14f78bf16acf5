#include "server/service/studies/doubt.h"

#include <Eigen/Cholesky>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>

#include "common/invariant.h"

namespace ldpm {

Interval interval_of(double centre, std::span<const Variance> errors, bool is_logarithm) {
  double variance = 0;
  double widened = 0;  // by the doubt in each mean
  double spread_of_variance = 0;
  for (const auto& [value, samples] : errors) {
    LDPM_ASSERT(samples > 1);
    variance += value;
    widened += value * (1 + 1 / samples);
    spread_of_variance += std::pow(value * (1 + 1 / samples), 2) / (samples - 1);
  }
  // The degrees of freedom are Welch and Satterthwaite's.
  const boost::math::students_t student(spread_of_variance > 0 ? widened * widened / spread_of_variance : 1);
  const auto at = [&](double share) {
    const double value = centre + quantile(student, share) * std::sqrt(widened);
    return is_logarithm ? std::exp(value) : value;
  };
  const double mean = is_logarithm ? std::exp(centre + variance / 2) : centre;
  return {mean, is_logarithm ? mean * std::sqrt(std::expm1(variance)) : std::sqrt(variance), at(0.025), at(0.975),
          at(0.05)};
}

std::vector<double> variance_shares(const std::vector<std::vector<double>>& scores, const std::vector<double>& values) {
  const Eigen::Index runs = std::ssize(values);
  const Eigen::Index inputs = std::ssize(scores.at(0));
  LDPM_ASSERT(runs > inputs + 1);
  Eigen::MatrixXd design = Eigen::MatrixXd::Ones(runs, inputs + 1);
  for (Eigen::Index run = 0; run < runs; ++run)
    design.row(run).head(inputs) = Eigen::RowVectorXd::Map(scores[run].data(), inputs);
  const Eigen::VectorXd known = Eigen::VectorXd::Map(values.data(), runs);
  const Eigen::MatrixXd inverse =
      (design.transpose() * design).ldlt().solve(Eigen::MatrixXd::Identity(inputs + 1, inputs + 1));
  const Eigen::VectorXd slopes = inverse * (design.transpose() * known);
  const double rest = (known - design * slopes).squaredNorm() / static_cast<double>(runs - inputs - 1);
  std::vector<double> shares;
  shares.reserve(inputs + 1);
  // The rest alone would give each input a slope, whose expected square is taken off.
  for (Eigen::Index i = 0; i < inputs; ++i)
    shares.push_back(std::max(0.0, slopes[i] * slopes[i] - rest * inverse(i, i)));
  shares.push_back(rest);
  const double total = std::reduce(shares.begin(), shares.end());
  for (double& share : shares) share = total > 0 ? share / total : 0;
  return shares;
}

}  // namespace ldpm
