#include "core/solvers/linear/masses.h"

#include "core/geometry/cells/tessellation.h"
#include "core/geometry/tet_faces.h"

namespace ldpm {
namespace {

// Adds one edge to the diagonal of Eq. 28 of Cusatis et al. 2011, and returns the edge's share of the volume.
double add_edge(const EdgeBundle& bundle, const FacetRow* rows, std::size_t lane, const ElasticParameters& elastic,
                std::vector<double>& diagonal) {
  const auto [n, m, l] = frame_of(bundle, lane);
  const auto stiffness = [&, n = n](const Vec3& strain) {
    return bundle.stiffness[lane] *
           (elastic.shear_modulus() * dot(strain, strain) +
            (elastic.normal_modulus - elastic.shear_modulus()) * dot(strain, n) * dot(strain, n));
  };
  double edge_volume = 0;
  for (const FacetRow& row : std::span(rows, bundle.rows)) {
    const double volume = row.volume[lane];
    const Vec3 arm = row.arm[0][lane] * n + row.arm[1][lane] * m + row.arm[2][lane] * l;
    for (int axis = 0; axis < 3; ++axis) {
      diagonal[dof_of(bundle.from[lane], 3 + axis)] += volume * stiffness(cross(unit_vector(axis), arm));
      diagonal[dof_of(bundle.to[lane], 3 + axis)] += volume * stiffness(cross(unit_vector(axis), arm - n));
    }
    edge_volume += volume;
  }
  for (int axis = 0; axis < 3; ++axis) {
    const double translation = edge_volume * stiffness(unit_vector(axis) / bundle.length[lane]);
    diagonal[dof_of(bundle.from[lane], axis)] += translation;
    diagonal[dof_of(bundle.to[lane], axis)] += translation;
  }
  return edge_volume / 3;
}

}  // namespace

std::vector<double> scaled_masses(const Model& model) {
  const Lattice& lattice = model.lattice;
  const Material& material = model.material;
  std::vector<double> masses(std::max<std::size_t>(model.loading.dof_count, dof_of(lattice.node_count, 0)));
  double volume = 0;
  for (const Chunk& chunk : lattice.chunks) {
    const FacetRow* rows = chunk.rows.data();
    for (const EdgeBundle& bundle : chunk.bundles) {
      for (std::size_t lane = 0; lane < kLanes; ++lane)
        volume += add_edge(bundle, rows, lane, material.stiffest, masses);
      rows += bundle.rows;
    }
  }
  double translational = 0;
  for (std::size_t dof = 0; dof < masses.size(); ++dof) translational += dof % kDofsPerBody < 3 ? masses[dof] / 3 : 0;
  model.regions.add_diagonal(masses);
  for (double& mass : masses) mass *= material.density * volume / translational;
  return masses;
}

std::vector<double> true_masses(const Model& model) {
  std::vector<double> masses;
  for (const auto& [volume, inertia] : cells_of(model.mesh)) {
    for (const double moment : {volume, volume, volume, inertia.x, inertia.y, inertia.z})
      masses.push_back(model.material.density * moment);
  }
  masses.resize(model.loading.dof_count);
  for (const ElasticPart& part : model.bodies.parts) {
    for (const Tet& tet : part.tets) {
      const double mass =
          part.density * kTonnesPerCubicMillimetre * std::abs(signed_volume(model.bodies.positions, tet));
      for (int k = 0; k < 12; ++k) masses[dof_of(tet[k / 3], k % 3)] += mass / 4;
    }
  }
  return masses;
}

std::vector<double> inverse_masses(std::vector<double> masses, const Loading& loading) {
  for (const Link& link : loading.links) {
    masses[link.master] += (link.is_tie ? std::abs(link.weight) : link.weight * link.weight) * masses[link.slave];
  }
  for (const Link& link : loading.links) masses[link.slave] = 0;
  for (const Dof dof : loading.supports) masses[dof] = 0;
  for (double& mass : masses) mass = mass > 0 ? 1 / mass : 0;
  return masses;
}

}  // namespace ldpm
