#include "core/elements/facets/edge_stiffness.h"

#include <Eigen/Core>

namespace ldpm {
namespace {

using Eigen::Matrix3d;
using Matrix6d = Eigen::Matrix<double, 6, 6>;

// Times a turn, it gives the shift at `arm`.
Matrix3d lever(const Vec3& arm) { return Matrix3d{{0, arm.z, -arm.y}, {-arm.z, 0, arm.x}, {arm.y, -arm.x, 0}}; }

}  // namespace

// The facets share their springs, so they act as one at their centroid, and one that resists the relative turn.
void add_edge_stiffness(const EdgeView& edge, const ElasticParameters& elastic, const StiffnessSink& sink) {
  double volume = 0;
  Vec3 centroid;
  for (std::size_t facet = 0; facet < edge.facets; ++facet) {
    volume += edge.volume(facet);
    centroid += edge.volume(facet) * edge.unit_joint(facet).from_arm;
  }
  if (volume <= 0) return;
  centroid = centroid / volume;
  const Eigen::Vector3d n(edge.frame[0].x, edge.frame[0].y, edge.frame[0].z);
  const Matrix3d moduli = edge.stiffness * (elastic.shear_modulus() * Matrix3d::Identity() +
                                            (elastic.normal_modulus - elastic.shear_modulus()) * n * n.transpose());
  Matrix3d turning = Matrix3d::Zero();
  for (std::size_t facet = 0; facet < edge.facets; ++facet) {
    const Matrix3d offset = lever(edge.unit_joint(facet).from_arm - centroid);
    turning += edge.volume(facet) * offset.transpose() * (moduli * offset);
  }

  const std::array ends = {edge.from, edge.to};
  std::array<Eigen::Matrix<double, 3, 6>, 2> strains;
  strains[0] << Matrix3d::Identity() / edge.length, lever(centroid);
  strains[1] << Matrix3d::Identity() / edge.length, lever(centroid - edge.frame[0]);
  for (const auto& [row, column] : {std::pair(0, 0), std::pair(1, 1), std::pair(0, 1)}) {
    StiffnessBlock block{ends[row], ends[column]};
    Eigen::Map<Matrix6d> values(block.values.data());
    values = strains[row].transpose() * (volume * moduli * strains[column]);
    values.bottomRightCorner<3, 3>() += turning;
    if (row != column) values = -values;
    sink(block);
  }
}

}  // namespace ldpm
