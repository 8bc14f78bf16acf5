#pragma once

#include <Eigen/Core>
#include <numeric>
#include <span>
#include <vector>

#include "core/base/parallel.h"

namespace ldpm {

// Runs sums and products of whole vectors in parallel blocks, whose bounds do not depend on the threads. A body gets
// `part`, which gives its block of a vector as an Eigen array.
class DofBlocks {
 public:
  explicit DofBlocks(std::size_t dofs) : dofs_(dofs), sums_((dofs + kSize - 1) / kSize) {}

  // Of what `body` returns.
  template <class Body>
  double sum(const Body& body) {
    parallel_for(sums_.size(), kGrain, [&](std::size_t block) {
      const auto size = static_cast<Eigen::Index>(std::min(kSize, dofs_ - block * kSize));
      sums_[block] = body([&](auto& vector) { return Eigen::ArrayXd::Map(&vector[block * kSize], size); });
    });
    return std::accumulate(sums_.begin(), sums_.end(), 0.0);
  }

  template <class Body>
  void each(const Body& body) {
    sum([&](auto part) {
      body(part);
      return 0.0;
    });
  }

  double dot(std::span<const double> a, std::span<const double> b) {
    return sum([&](auto part) { return (part(a) * part(b)).sum(); });
  }

 private:
  static constexpr std::size_t kSize = 4096;
  static constexpr std::size_t kGrain = 2;

  std::size_t dofs_;
  std::vector<double> sums_;
};

}  // namespace ldpm
