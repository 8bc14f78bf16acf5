#pragma once

#include <cstddef>
#include <functional>
#include <span>

// Eigen's and Spectra's iterations, for matrices that are never assembled.
namespace ldpm {

// Writes the product of a symmetric, positive semi-definite matrix and its first argument.
using LinearMap = std::function<void(std::span<const double>, std::span<double>)>;

// By Lanczos iteration. It is low by well under 1%. Throws SolverFailure.
double largest_eigenvalue(const LinearMap& matrix, std::size_t size);

// Conjugate gradients, from zero, until the residual has fallen to `tolerance`. False if it has only come near.
bool solve_iteratively(const LinearMap& matrix, std::span<const double> right_side, std::span<double> solution,
                       double tolerance);

}  // namespace ldpm
