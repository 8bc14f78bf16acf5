#pragma once

#include <memory>
#include <span>
#include <vector>

namespace ldpm {

// The upper triangle of a symmetric matrix, in compressed columns with ascending rows.
struct UpperTriangle {
  std::span<int> column_starts;
  std::span<int> rows;
  std::span<double> values;
};

// CHOLMOD's supernodal factorisation, with every result checked. It throws std::bad_alloc or SolverFailure.
//
// While METIS orders the first matrix it handles SIGTERM itself, so a program that cares must block that signal.
class SparseCholesky {
 public:
  SparseCholesky();
  ~SparseCholesky();

  // Each matrix must have the pattern of the first.
  void factorise(const UpperTriangle& matrix);
  std::vector<double> solve(std::vector<double> loads) const;

 private:
  struct Library;
  std::unique_ptr<Library> library_;
};

}  // namespace ldpm
