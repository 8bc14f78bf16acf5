#include "core/elements/facets/edge_stiffness.h"

#include <Eigen/Core>

namespace ldpm {
namespace {

using Eigen::Matrix3d;
using Matrix6d = Eigen::Matrix<double, 6, 6>;

// Times a turn, it gives the shift at `arm`.
Matrix3d lever(const Vec3& arm) { return Matrix3d{{0, arm.z, -arm.y}, {-arm.z, 0, arm.x}, {arm.y, -arm.x, 0}}; }

// The facets share their springs, so they act as one at their centroid, and one that resists the relative turn.
void add_edge_stiffness(const EdgeView& edge, const ElasticParameters& elastic, std::vector<StiffnessBlock>& blocks) {
  const BeamSections& sections = edge.sections();
  const double volume = sections.volume[edge.lane()];
  if (volume <= 0) return;
  const Vec3 centroid = edge.to_global(lane_of(sections.centroid, edge.lane()));
  const Eigen::Vector3d n(edge.frame[0].x, edge.frame[0].y, edge.frame[0].z);
  const Matrix3d moduli = edge.stiffness * (elastic.shear_modulus() * Matrix3d::Identity() +
                                            (elastic.normal_modulus - elastic.shear_modulus()) * n * n.transpose());
  const Matrix3d local = twisting_stiffness(edge, elastic);
  const auto axes = Matrix3d::Map(&edge.frame[0].x);
  const Matrix3d turning = edge.stiffness * axes * local * axes.transpose();

  std::array<Eigen::Matrix<double, 3, 6>, 2> strains;
  strains[0] << Matrix3d::Identity() / edge.length, lever(centroid);
  strains[1] << Matrix3d::Identity() / edge.length, lever(centroid - edge.frame[0]);
  const auto between = [&](int row, int column) {
    Matrix6d values = strains[row].transpose() * (volume * moduli * strains[column]);
    values.bottomRightCorner<3, 3>() += turning;
    return values;
  };
  for (int end = 0; end < 2; ++end) Matrix6d::Map(blocks[edge.slots()[end]].values.data()) += between(end, end);
  Matrix6d::Map(blocks.emplace_back(StiffnessBlock{edge.from, edge.to}).values.data()) = -between(0, 1);
}

}  // namespace

Eigen::Matrix3d twisting_stiffness(const EdgeView& edge, const ElasticParameters& elastic) {
  const auto [nn, mm, ll] = lane_of(edge.sections().squares, edge.lane());
  const auto [ml, ln, nm] = lane_of(edge.sections().products, edge.lane());
  return elastic.normal_modulus * Matrix3d{{0, 0, 0}, {0, ll, -ml}, {0, -ml, mm}} +
         elastic.shear_modulus() * Matrix3d{{mm + ll, -nm, -ln}, {-nm, nn, 0}, {-ln, 0, nn}};
}

std::vector<StiffnessBlock> stiffness_of(const Chunk& chunk, const ElasticParameters& elastic) {
  std::vector<StiffnessBlock> blocks;
  blocks.reserve(chunk.nodes.size() + kLanes * chunk.bundles.size());
  for (const NodeIndex node : std::span(chunk.nodes).first(chunk.nodes.size() - chunk.strain_count()))
    blocks.push_back({node, node});
  for_each_edge(chunk, [&](const EdgeView& edge) { add_edge_stiffness(edge, elastic, blocks); });
  return blocks;
}

}  // namespace ldpm
