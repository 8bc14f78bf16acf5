#include "core/solvers/linear/krylov.h"

#include <Eigen/Eigenvalues>
#include <cmath>

#include "core/base/random.h"
#include "core/solvers/linear/dof_blocks.h"
#include "core/solvers/solver.h"

namespace ldpm {
namespace {

struct RitzValue {
  double value;
  double last_weight;  // of its vector, on the newest one of the basis
};

RitzValue largest_of(const std::vector<double>& diagonal, const std::vector<double>& beside) {
  const auto size = std::ssize(diagonal);
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(Eigen::VectorXd::Map(diagonal.data(), size),
                                Eigen::VectorXd::Map(beside.data(), size - 1));
  return {solver.eigenvalues()[size - 1], std::abs(solver.eigenvectors()(size - 1, size - 1))};
}

}  // namespace

// The iteration runs on matrix · preconditioner, which is symmetric in the inner product of the preconditioner. The
// largest eigenvalue needs no orthogonal basis.
double largest_eigenvalue(const LinearMap& matrix, const LinearMap& preconditioner, std::size_t size) {
  constexpr std::size_t kFewestIterations = 24;  // so that the mode of one stiff node among millions comes out
  constexpr std::size_t kMostIterations = 300;
  constexpr double kResidual = 0.01;   // The eigenvalue's error goes with its square.
  constexpr double kExhausted = 1e-4;  // as when only a few nodes move
  DofBlocks blocks(size);
  std::vector<double> forces(size), last_forces(size), motion(size), response(size);
  Random random(1);
  for (double& force : forces) force = random.between(-1, 1);
  std::vector<double> diagonal, beside;
  while (diagonal.size() < kMostIterations) {
    preconditioner(forces, motion);
    const double length = std::sqrt(std::max(0.0, blocks.dot(forces, motion)));
    if (diagonal.empty() && !(length > 0))
      throw SolverFailure("every node is held or prescribed; leave one free to move");
    if (!diagonal.empty()) {
      const auto [value, last_weight] = largest_of(diagonal, beside);
      if (!(value > 0)) break;
      if (length < kExhausted * value ||
          (diagonal.size() >= kFewestIterations && length * last_weight < kResidual * value))
        return value;
      beside.push_back(length);
    }
    matrix(motion, response);
    const double own = diagonal.emplace_back(blocks.dot(motion, response) / (length * length));
    blocks.each([&](auto part) {
      part(response) = (part(response) - own * part(forces)) / length - length * part(last_forces);
      part(last_forces) = part(forces) / length;
    });
    std::swap(forces, response);
  }
  throw SolverFailure("no stable time step could be found; check the moduli and densities, or try another seed");
}

bool solve_iteratively(const LinearMap& matrix, const LinearMap& preconditioner, std::vector<double> right_side,
                       std::span<double> solution, double tolerance) {
  constexpr int kMostIterations = 20000;
  DofBlocks blocks(solution.size());
  std::vector<double>& residual = right_side;
  std::vector<double> direction(solution.size()), product(solution.size());
  double squares = blocks.dot(residual, residual);
  const double enough = tolerance * tolerance * squares;
  double last_energy = HUGE_VAL;
  for (int iteration = 0; squares > enough && iteration < kMostIterations; ++iteration) {
    preconditioner(residual, product);
    const double energy = blocks.dot(residual, product);
    blocks.each([&](auto part) { part(direction) = part(product) + energy / last_energy * part(direction); });
    last_energy = energy;
    matrix(direction, product);
    const double length = energy / blocks.dot(direction, product);
    squares = blocks.sum([&](auto part) {
      part(solution) += length * part(direction);
      part(residual) -= length * part(product);
      return part(residual).square().sum();
    });
  }
  return squares <= enough;
}

}  // namespace ldpm
