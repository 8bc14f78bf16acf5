#pragma once

#include <cstddef>
#include <functional>
#include <span>

// Eigen's and Spectra's iterations, for matrices that are never assembled.
namespace ldpm {

// Writes the product of a symmetric, positive semi-definite matrix and its first argument.
using LinearMap = std::function<void(std::span<const double>, std::span<double>)>;

// Of the product of two matrices, by Lanczos iteration. It is low by well under 1%. Throws SolverFailure.
double largest_eigenvalue(const LinearMap& matrix, const LinearMap& preconditioner, std::size_t size);

// Conjugate gradients, from zero, until the residual has fallen to `tolerance`. False if it has only come near.
bool solve_iteratively(const LinearMap& matrix, const LinearMap& preconditioner, std::span<const double> right_side,
                       std::span<double> solution, double tolerance);

}  // namespace ldpm
