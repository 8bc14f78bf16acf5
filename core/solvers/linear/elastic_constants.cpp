#include "core/solvers/linear/elastic_constants.h"

#include "core/solvers/linear/diagonals.h"
#include "core/solvers/linear/elastic_system.h"
#include "core/solvers/solver.h"

namespace ldpm {

// Uniaxial stress puts a traction, along its axis alone, on the faces that are not parallel to that. Their nodes are
// moved by a unit strain, as by a sliding platen. Planes of symmetry stay plane, and all else is free.
ElasticConstants measure_elastic_constants(const Mesostructure& mesh, const Assembly& lattice, double contraction,
                                           int axis, const Symmetry& symmetry) {
  constexpr double kTolerance = 1e-3;  // It gives E and ν to about four digits.
  const std::vector<Vec3>& positions = mesh.positions;
  const std::vector<Triangle> boundary = boundary_of(mesh);
  const auto area_of = [&](const Triangle& face) {
    return cross(positions[face[1]] - positions[face[0]], positions[face[2]] - positions[face[0]]) / 2;
  };
  const Bounds bounds = bounds_of(positions);
  const auto height_of = [&](std::size_t node) { return (positions[node] - (bounds.low + bounds.high) / 2)[axis]; };

  Loading probe{.dof_count = dof_of(positions.size(), 0)};
  const auto slide = [&](NodeIndex node, int normal) {
    probe.supports.insert(probe.supports.end(), {dof_of(node, normal), dof_of(node, 3 + (normal + 1) % 3),
                                                 dof_of(node, 3 + (normal + 2) % 3)});
  };
  for (const Triangle& face : boundary) {
    const bool is_loaded =
        std::abs(normalized(area_of(face))[axis]) >= 0.2;  // The facets of a curved side lean a little.
    for (const NodeIndex node : face) {
      for (int normal = 0; normal < 3; ++normal) {
        if ((is_loaded && normal == axis) || has_axis(symmetry.through(positions[node]), normal)) slide(node, normal);
      }
    }
  }
  std::vector<double> motion(probe.dof_count);
  std::vector<double> forces(probe.dof_count);
  // From a uniform strain, only local errors remain, so the iterations do not grow in number with the specimen.
  for (std::size_t node = 0; node < positions.size(); ++node) {
    const Vec3 place = positions[node] - (bounds.low + bounds.high) / 2;
    for (int k = 0; k < 3; ++k) motion[dof_of(node, k)] = (k == axis ? 1 : -contraction) * place[k];
  }
  const std::vector<double> inverse_diagonal = inverse_of(stiffness_diagonal(lattice, probe.dof_count), probe);
  ElasticSystem system(lattice, Element::Stiffness::kInitial, inverse_diagonal);
  if (!system.solve(forces, motion, kTolerance))
    throw SolverFailure("the specimen's modulus could not be measured; try another seed or another mesh");
  system.apply(motion, forces);

  // The volume integrals of that stress and of the normal strains.
  double stress = 0;
  Vec3 strain;
  for (std::size_t node = 0; node < positions.size(); ++node) stress += forces[dof_of(node, axis)] * height_of(node);
  for (const Triangle& face : boundary) {
    for (const NodeIndex node : face) {
      for (int k = 0; k < 3; ++k) strain[k] += motion[dof_of(node, k)] * area_of(face)[k] / 3;
    }
  }
  return {.young_modulus = stress / strain[axis],
          .poisson_ratio = -(strain[(axis + 1) % 3] + strain[(axis + 2) % 3]) / (2 * strain[axis])};
}

}  // namespace ldpm
