#include "core/models/voronoi/solver/anderson_acceleration.h"

#include <Eigen/Cholesky>
#include <numeric>

namespace ldpm {

std::vector<double> AndersonAcceleration::next(std::vector<double> improved, std::vector<double> residual,
                                               std::vector<double> correction) {
  constexpr std::size_t kDepth = 15;
  constexpr double kRidge = 1e-6;
  if (iterates_.size() == kDepth) {
    iterates_.pop_front();
    for (Iterate& iterate : iterates_) iterate.products.pop_front();
  }
  Iterate& last = iterates_.emplace_back(Iterate{std::move(improved), std::move(residual), std::move(correction)});
  for (const Iterate& other : iterates_) {
    last.products.push_back(
        std::inner_product(last.residual.begin(), last.residual.end(), other.correction.begin(), 0.0));
  }
  const auto count = static_cast<Eigen::Index>(iterates_.size());
  Eigen::MatrixXd gram(count, count);
  for (Eigen::Index i = 0; i < count; ++i) {
    for (Eigen::Index j = 0; j <= i; ++j)
      gram(i, j) = gram(j, i) = iterates_[i].products[j] * (i == j ? 1 + kRidge : 1);
  }
  const Eigen::LDLT<Eigen::MatrixXd> factor(gram);
  if (factor.info() != Eigen::Success) return last.improved;
  Eigen::VectorXd weights = factor.solve(Eigen::VectorXd::Ones(count));
  weights /= weights.sum();
  if (!weights.allFinite()) return last.improved;
  std::vector<double> blend(last.improved.size());
  for (Eigen::Index i = 0; i < count; ++i) {
    for (std::size_t k = 0; k < blend.size(); ++k) blend[k] += weights[i] * iterates_[i].improved[k];
  }
  return blend;
}

}  // namespace ldpm
