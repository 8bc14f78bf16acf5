#include "core/models/voronoi/cells/cell_coupling.h"

#include <algorithm>

#include "core/geometry/box_grid.h"
#include "core/mechanics/motion.h"

namespace ldpm {
namespace {

constexpr double kLeastDepth = 0.1;  // of a nucleus below the surface, over ℓmin

std::vector<NodeIndex> nearest_nuclei(const VoronoiLattice& model, const Nuclei& nuclei, std::span<const Vec3> points) {
  BoxGrid grid(model.domain.bounds, 2 * model.spacing.fine, nuclei.points.size());
  for (NodeIndex i = 0; i < nuclei.points.size(); ++i) grid.insert(i, bounds_of(Sphere{nuclei.points[i].position}));
  std::vector<NodeIndex> nearest;
  for (const Vec3& point : points) {
    std::pair best(HUGE_VAL, NodeIndex{0});
    for (double reach = model.spacing.fine / 2; best.first > reach;) {
      reach *= 2;
      grid.for_each_near(bounds_of(Sphere{point, reach}), [&](NodeIndex i) {
        best = std::min(best, {norm(nuclei.points[i].position - point), i});
      });
    }
    nearest.push_back(best.second);
  }
  return nearest;
}

// How a node moves with its cell. The cell is rigid, but what lies between its nucleus and the node swells too.
Pattern riding_motion(const CellModel& model, const CellCoupling& coupling, const Vec3& nucleus, NodeIndex cell,
                      Dof dof) {
  const int component = static_cast<int>(dof % kDofsPerBody);
  const Vec3 arm = model.mesh.positions[dof / kDofsPerBody] - nucleus;
  Pattern motion = rigid_motion(cell, arm, component);
  for (std::size_t k = 0; k < coupling.strain_unknowns.size() && component < 3; ++k)
    motion.push_back({coupling.strain_unknowns[k], model.strains[k].share(nucleus + arm / 2) * arm[component]});
  return motion;
}

const ElasticParameters& elastic_at(const CellModel& model, const Vec3& point) {
  return model.voronoi.laws[model.material_map.material_at(point)].elastic;
}

std::vector<BoundarySpring> springs_of(const CellModel& model, const CellCoupling& coupling, const Nuclei& nuclei,
                                       const std::vector<NodeIndex>& cell_of, const std::vector<bool>& held) {
  const std::vector<Vec3>& at = model.mesh.positions;
  // A node takes its share of the faces that are wholly held. One that has none, as on a line, takes that of all its
  // faces.
  std::vector<std::array<double, 2>> stiffness(dof_of(at.size(), 0));
  for (const Triangle& face : boundary_of(model.mesh)) {
    const Vec3 area = cross(at[face[1]] - at[face[0]], at[face[2]] - at[face[0]]) / 2;
    const Vec3 normal = normalized(area);
    for (int axis = 0; axis < 3; ++axis) {
      const bool is_whole = std::ranges::all_of(face, [&](NodeIndex node) { return held[dof_of(node, axis)]; });
      for (const NodeIndex node : face) {
        const Nucleus& nucleus = nuclei.points[cell_of[node]];
        const ElasticParameters& elastic = elastic_at(model, nucleus.position);
        const double modulus = std::lerp(elastic.shear_modulus(), elastic.normal_modulus, normal[axis] * normal[axis]);
        const double depth = std::max(dot(at[node] - nucleus.position, normal), kLeastDepth * nucleus.distance);
        stiffness[dof_of(node, axis)][is_whole ? 0 : 1] += modulus * norm(area) / (3 * depth);
      }
    }
  }
  std::vector<BoundarySpring> springs;
  for (Dof dof = 0; dof < stiffness.size(); ++dof) {
    const NodeIndex node = dof / kDofsPerBody;
    const int axis = static_cast<int>(dof % kDofsPerBody);
    if (!held[dof] || axis >= 3) continue;
    const Nucleus& nucleus = nuclei.points[cell_of[node]];
    const auto [whole, partial] = stiffness[dof];
    springs.push_back({dof, riding_motion(model, coupling, nucleus.position, cell_of[node], dof),
                       whole > 0     ? whole
                       : partial > 0 ? partial
                                     : elastic_at(model, nucleus.position).normal_modulus * nucleus.distance});
  }
  return springs;
}

}  // namespace

void CellCoupling::expand(std::span<const double> values, std::span<double> displacements) const {
  for (std::size_t dof = 0; dof < motions.size(); ++dof) displacements[dof] = dot(motions[dof], values);
}

void CellCoupling::add_projected(const Pattern& forces, double factor, std::span<double> sum) const {
  for (const Term& force : forces) {
    for (const Term& term : motions[force.index]) sum[term.index] += factor * force.weight * term.weight;
  }
}

CellCoupling couple_cells(const CellModel& model, const Nuclei& nuclei) {
  const Loading& loading = model.loading;
  CellCoupling coupling{dof_of(nuclei.points.size(), 0), std::vector<Pattern>(loading.dof_count)};
  if (loading.dof_count == 0) return coupling;
  std::vector<bool> held(loading.dof_count);
  std::vector<bool> used(loading.dof_count);
  for (const Dof dof : loading.supports) held[dof] = true;
  for (const Link& link : loading.links) held[link.slave] = used[link.master] = true;
  for (const Actuator& actuator : loading.actuators) used[actuator.pattern.front().index] = true;
  for (const FrictionContact& contact : loading.contacts) {
    for (const Pattern& slide : contact.slide) {
      for (const Term& term : slide) used[term.index] = true;
    }
  }
  for (const ElasticPart& part : model.bodies.parts) {
    for (const Tet& tet : part.tets) {
      for (const NodeIndex node : tet) std::fill_n(used.begin() + dof_of(node, 0), 3, true);
    }
  }
  const std::vector<NodeIndex> cell_of = nearest_nuclei(model.voronoi, nuclei, model.mesh.positions);
  for (Dof dof = dof_of(cell_of.size(), 0); dof < loading.dof_count; ++dof) {
    if (used[dof] && !held[dof]) coupling.motions[dof] = {{static_cast<std::uint32_t>(coupling.unknowns++), 1}};
  }
  for (const ImposedStrain& strain : model.strains)
    coupling.strain_unknowns.push_back(coupling.motions[strain.dof].front().index);
  for (Dof dof = 0; dof < dof_of(cell_of.size(), 0); ++dof) {
    const NodeIndex cell = cell_of[dof / kDofsPerBody];
    if (!held[dof]) coupling.motions[dof] = riding_motion(model, coupling, nuclei.points[cell].position, cell, dof);
  }
  for (const Link& link : loading.links)
    add_scaled(coupling.motions[link.master], link.weight, coupling.motions[link.slave]);
  coupling.springs = springs_of(model, coupling, nuclei, cell_of, held);
  for (const FrictionContact& contact : loading.contacts) {
    const auto pressed = std::ranges::lower_bound(coupling.springs, contact.pressure.index, {}, &BoundarySpring::held);
    const bool is_on_cell = contact.pressure.index / kDofsPerBody < cell_of.size();
    const ElasticParameters& elastic = model.voronoi.laws.front().elastic;
    coupling.sticking.push_back(
        elastic.alpha * (is_on_cell ? pressed->stiffness : elastic.normal_modulus * model.voronoi.spacing.fine));
  }
  return coupling;
}

}  // namespace ldpm
