#include "core/solvers/moving_frame.h"

#include <Eigen/Core>

namespace ldpm {
namespace {

auto view(const std::vector<double>& shape) {
  return Eigen::Map<const Eigen::VectorXd>(shape.data(), static_cast<Eigen::Index>(shape.size()));
}

}  // namespace

void MovingFrame::add(std::size_t actuator, std::span<const double> response, std::span<const double> inverse_masses) {
  shapes_.resize(std::max(shapes_.size(), actuator + 1));
  for (std::size_t dof = 0; dof < response.size(); ++dof) {
    shapes_[actuator].push_back(inverse_masses[dof] > 0 ? response[dof] : 0);
  }
}

void MovingFrame::carry(std::size_t actuator, double travel, std::span<double> displacements) const {
  if (actuator >= shapes_.size()) return;
  const auto shape = view(shapes_[actuator]);
  Eigen::Map<Eigen::VectorXd>(displacements.data(), shape.size()) += travel * shape;
}

double MovingFrame::load(std::size_t actuator, std::span<const double> residuals) const {
  if (actuator >= shapes_.size()) return 0;
  const auto shape = view(shapes_[actuator]);
  return Eigen::Map<const Eigen::VectorXd>(residuals.data(), shape.size()).dot(shape);
}

}  // namespace ldpm
