#pragma once

#include <cstddef>
#include <functional>
#include <span>

// Iterations for matrices that are never assembled. Those of the libraries work on their vectors with one thread, and
// keep a dozen of them.
namespace ldpm {

// Writes the product of a symmetric, positive semi-definite matrix and its first argument.
using LinearMap = std::function<void(std::span<const double>, std::span<double>)>;

// Of the product of two matrices, by Lanczos iteration. It is low by well under 1%. Throws SolverFailure.
double largest_eigenvalue(const LinearMap& matrix, const LinearMap& preconditioner, std::size_t size);

// Conjugate gradients, which add to `solution` until the residual has fallen to `tolerance`. False if it has only come
// near.
bool solve_iteratively(const LinearMap& matrix, const LinearMap& preconditioner, std::vector<double> right_side,
                       std::span<double> solution, double tolerance);

}  // namespace ldpm
