#include "core/solvers/linear/elastic_constants.h"

#include "core/solvers/linear/diagonals.h"
#include "core/solvers/linear/elastic_system.h"
#include "core/solvers/solver.h"

namespace ldpm {

// Uniaxial stress puts a traction, along z alone, on the faces that are not parallel to z. Their nodes are given the
// uz of a unit strain, as by a sliding platen, and all else is free.
ElasticConstants measure_elastic_constants(const Mesostructure& mesh, const Assembly& lattice, double contraction) {
  constexpr double kTolerance = 1e-3;  // It gives E and ν to about four digits.
  const std::vector<Vec3>& positions = mesh.positions;
  const std::vector<Triangle> boundary = boundary_of(mesh);
  const auto area_of = [&](const Triangle& face) {
    return cross(positions[face[1]] - positions[face[0]], positions[face[2]] - positions[face[0]]) / 2;
  };
  const Bounds bounds = bounds_of(positions);
  const auto height_of = [&](std::size_t node) { return positions[node].z - (bounds.low.z + bounds.high.z) / 2; };

  Loading probe{.dof_count = dof_of(positions.size(), 0)};
  for (const Triangle& face : boundary) {
    if (std::abs(normalized(area_of(face)).z) < 0.2) continue;  // The facets of a curved side lean a little.
    for (const NodeIndex node : face) {
      probe.supports.insert(probe.supports.end(), {dof_of(node, 2), dof_of(node, 3), dof_of(node, 4)});
    }
  }
  std::vector<double> motion(probe.dof_count);
  std::vector<double> forces(probe.dof_count);
  // From a uniform strain, only local errors remain, so the iterations do not grow in number with the specimen.
  for (std::size_t node = 0; node < positions.size(); ++node) {
    const Vec3 place = positions[node] - (bounds.low + bounds.high) / 2;
    for (int axis = 0; axis < 3; ++axis) motion[dof_of(node, axis)] = (axis == 2 ? 1 : -contraction) * place[axis];
  }
  const std::vector<double> inverse_diagonal = inverse_of(stiffness_diagonal(lattice, probe.dof_count), probe);
  ElasticSystem system(lattice, Element::Stiffness::kInitial, inverse_diagonal);
  if (!system.solve(forces, motion, kTolerance))
    throw SolverFailure("the specimen's modulus could not be measured; try another seed or another mesh");
  system.apply(motion, forces);

  // The volume integrals of σzz and of the normal strains.
  double stress = 0;
  Vec3 strain;
  for (std::size_t node = 0; node < positions.size(); ++node) stress += forces[dof_of(node, 2)] * height_of(node);
  for (const Triangle& face : boundary) {
    for (const NodeIndex node : face) {
      for (int axis = 0; axis < 3; ++axis) strain[axis] += motion[dof_of(node, axis)] * area_of(face)[axis] / 3;
    }
  }
  return {.young_modulus = stress / strain.z, .poisson_ratio = -(strain.x + strain.y) / (2 * strain.z)};
}

}  // namespace ldpm
