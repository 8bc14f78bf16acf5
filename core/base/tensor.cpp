#include "core/base/tensor.h"

#include <Eigen/Eigenvalues>

namespace ldpm {

Vec3 principal_values(const SymmetricTensor& tensor) {
  const auto [xx, yy, zz, xy, yz, xz] = tensor;
  const Eigen::Matrix3d matrix{{xx, xy, xz}, {xy, yy, yz}, {xz, yz, zz}};
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  const Eigen::Vector3d values = solver.computeDirect(matrix, Eigen::EigenvaluesOnly).eigenvalues();
  return {values[0], values[1], values[2]};
}

}  // namespace ldpm
