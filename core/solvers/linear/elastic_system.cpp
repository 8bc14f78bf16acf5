#include "core/solvers/linear/elastic_system.h"

#include <Eigen/Eigenvalues>
#include <random>
#include <utility>

#include "common/input_error.h"
#include "core/solvers/solver.h"

namespace ldpm {
namespace {

using Vector = Eigen::VectorXd;

std::span<double> all_of(Vector& vector) { return {vector.data(), static_cast<std::size_t>(vector.size())}; }
Eigen::Map<const Vector> view(std::span<const double> values) {
  return {values.data(), static_cast<Eigen::Index>(values.size())};
}

}  // namespace

void ElasticSystem::apply(std::span<double> displacements, std::span<double> forces) {
  std::ranges::fill(forces, 0);
  linear_.add_forces(displacements, forces);
}

// Lanczos iteration on M^-½·K·M^-½. Its estimate is low by well under the margin that the step factor leaves.
double ElasticSystem::highest_frequency(std::span<const double> inverse_masses) {
  constexpr int kIterations = 40;
  const Vector scale = view(inverse_masses).cwiseSqrt();
  std::mt19937 random;
  Vector current(scale.size());
  for (Eigen::Index i = 0; i < scale.size(); ++i) current[i] = scale[i] > 0 ? random() / 0x1p32 - 0.5 : 0;
  current.normalize();
  Vector previous = Vector::Zero(scale.size());
  Vector motion(scale.size());
  Vector next(scale.size());
  Vector diagonal = Vector::Zero(kIterations);
  Vector off_diagonal = Vector::Zero(kIterations);
  for (int k = 0; k < kIterations; ++k) {
    motion = scale.cwiseProduct(current);
    apply(all_of(motion), all_of(next));
    next = scale.cwiseProduct(next) - (k > 0 ? off_diagonal[k - 1] : 0) * previous;
    diagonal[k] = next.dot(current);
    next -= diagonal[k] * current;
    if (next.norm() <= 1e-5 * diagonal[k]) break;  // A tiny mesh has no more modes to find.
    off_diagonal[k] = next.norm();
    previous.swap(current);
    current = next / off_diagonal[k];
  }
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> tridiagonal;
  tridiagonal.computeFromTridiagonal(diagonal, off_diagonal.head(kIterations - 1), Eigen::EigenvaluesOnly);
  if (tridiagonal.info() != Eigen::Success || !tridiagonal.eigenvalues().allFinite())
    throw SolverFailure("no stable time step could be found; check the moduli and densities, or try another seed");
  return std::sqrt(tridiagonal.eigenvalues().maxCoeff());
}

// Conjugate gradients, preconditioned by the masses. Rigid-body motions that the loads do not excite stay at zero.
bool ElasticSystem::solve(std::span<const double> inverse_masses, std::span<const double> loads,
                          std::span<double> displacements, double tolerance) {
  constexpr double kRunaway = 1e6;
  constexpr int kMaxIterations = 20000;
  const auto preconditioner = view(inverse_masses);
  Eigen::Map<Vector> solution(displacements.data(), preconditioner.size());
  Vector response(solution.size());
  apply(displacements, all_of(response));
  Vector residual = view(loads) - response;
  Vector direction = preconditioner.cwiseProduct(residual);
  double error = residual.dot(direction);
  const double first_error = error;
  const double target = tolerance * tolerance * error;
  for (int iteration = 0; iteration < kMaxIterations && error > target; ++iteration) {
    apply(all_of(direction), all_of(response));
    for (const Link& link : linear_.links) direction[link.slave] = 0;
    const double length = error / direction.dot(response);
    solution += length * direction;
    residual -= length * response;
    const double last_error = std::exchange(error, residual.dot(preconditioner.cwiseProduct(residual)));
    // A load that nothing resists has no equilibrium, and the iteration runs away.
    if (!(length > 0 && error < kRunaway * first_error)) {
      throw InputError::at_key("test",
                               "has a load that moves the specimen as a rigid body; add supports that resist it");
    }
    direction = preconditioner.cwiseProduct(residual) + (error / last_error) * direction;
  }
  follow_masters(linear_.links, displacements);
  return error <= target;
}

}  // namespace ldpm
