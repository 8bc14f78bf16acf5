#include "core/solvers/linear/krylov.h"

#include <Spectra/SymEigsSolver.h>

#include <Eigen/IterativeLinearSolvers>

#include "core/solvers/solver.h"

namespace ldpm {
namespace {

// What both libraries ask of a matrix.
struct Operator {
  using Scalar = double;

  const LinearMap& map;
  std::size_t size;

  Eigen::Index rows() const { return static_cast<Eigen::Index>(size); }
  Eigen::Index cols() const { return rows(); }
  void perform_op(const double* vector, double* product) const { map({vector, size}, {product, size}); }

  Eigen::VectorXd operator*(const Eigen::VectorXd& vector) const {
    Eigen::VectorXd product(rows());
    perform_op(vector.data(), product.data());
    return product;
  }
};

}  // namespace

double largest_eigenvalue(const LinearMap& matrix, std::size_t size) {
  constexpr Eigen::Index kBasis = 16;
  constexpr Eigen::Index kMostRestarts = 50;
  constexpr double kResidual = 0.01;  // The eigenvalue's error goes with its square.
  Operator map{matrix, size};
  Spectra::SymEigsSolver<Operator> lanczos(map, 1, std::min(kBasis, map.rows()));
  lanczos.init();
  lanczos.compute(Spectra::SortRule::LargestAlge, kMostRestarts, kResidual);
  if (lanczos.info() != Spectra::CompInfo::Successful || !(lanczos.eigenvalues()[0] > 0))
    throw SolverFailure("no stable time step could be found; check the moduli and densities, or try another seed");
  return lanczos.eigenvalues()[0];
}

bool solve_iteratively(const LinearMap& matrix, std::span<const double> right_side, std::span<double> solution,
                       double tolerance) {
  const Operator map{matrix, solution.size()};
  Eigen::VectorXd found = Eigen::VectorXd::Zero(map.rows());
  Eigen::Index iterations = 20000;
  double error = tolerance;
  // Eigen::ConjugateGradient runs this, but would have the operator pose as a sparse matrix.
  Eigen::internal::conjugate_gradient(map, Eigen::Map<const Eigen::VectorXd>(right_side.data(), map.rows()), found,
                                      Eigen::IdentityPreconditioner(), iterations, error);
  std::ranges::copy(found, solution.begin());
  return error <= tolerance;
}

}  // namespace ldpm
