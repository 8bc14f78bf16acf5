#include "core/models/voronoi/cells/cell_fields.h"

#include "core/mechanics/crack_patch.h"
#include "core/mechanics/mesh_patches.h"
#include "core/mechanics/particle_patch.h"
#include "core/models/voronoi/cells/contact_mechanics.h"

namespace ldpm {

Patch nuclei_patch(const Nuclei& nuclei, const VoronoiCells& cells) {
  Mesostructure points;
  std::vector<Cell> sizes;
  for (const Nucleus& nucleus : nuclei.points) {
    sizes.push_back({.volume = cells.volumes[sizes.size()]});
    points.positions.push_back(nucleus.position);
    points.diameters.push_back(nucleus.distance);
  }
  return particles_of(points, sizes);
}

Patch cells_patch(const Nuclei& nuclei, const VoronoiCells& cells, std::span<const double> motion) {
  Mesostructure cones;
  std::vector<std::uint32_t> owners;
  std::vector<float> moves;
  const auto add_cone = [&](NodeIndex cell, const CellTriangle& base) {
    const auto first = static_cast<NodeIndex>(cones.positions.size());
    const Vec3& apex = nuclei.points[cell].position;
    for (const Vec3& point : {apex, base.corners[0], base.corners[1], base.corners[2]}) {
      cones.positions.push_back(point);
      if (!motion.empty()) append(moves, Motion(motion, cell).at(point - apex));
    }
    cones.tets.push_back({first, first + 1, first + 2, first + 3});
    owners.push_back(cell);
  };
  for (const CellTriangle& triangle : cells.triangles) {
    add_cone(triangle.cell, triangle);
    if (triangle.contact != CellTriangle::kOnWall) add_cone(cells.contacts[triangle.contact].to, triangle);
  }
  Patch patch = tets_of(cones);
  patch.element_fields.push_back({"node", 1, std::move(owners)});
  if (!motion.empty()) patch.point_fields.push_back({"displacement", 3, std::move(moves)});
  return patch;
}

static Patch cracks_patch(const VoronoiCells& drawn, const CellState& state, const ContactMaterials& materials,
                          const CrackThresholds& thresholds, bool is_uniform) {
  const auto& [motion, history, slips] = state;
  CrackPatch patch;
  std::vector<float> damages;
  std::vector<float> indices;
  // Some readers refuse a grid with no elements, so an intact specimen shows one triangle.
  for (const bool any_will_do : {false, true}) {
    for (const CellTriangle& triangle : drawn.triangles) {
      if (triangle.contact == CellTriangle::kOnWall || (any_will_do && !patch.empty())) continue;
      const CellContact& contact = drawn.contacts[triangle.contact];
      const ElasticParameters& elastic = materials.elastic(triangle.contact);
      const ContactStrain whole = materials.strain(triangle.contact, motion);
      const double damage = history[triangle.contact].damage;
      const Vec3 strain{whole.stretch, norm(whole.shear), 0};
      const Vec3 stress = (1 - damage) * Vec3{elastic.normal_modulus * strain.x, elastic.shear_modulus() * strain.y, 0};
      const Damage crack = damage_of(strain, stress, contact.length, elastic);
      if (!any_will_do && !crack.reaches(thresholds)) continue;
      const Vec3 move = joint_of(contact).mean({motion, contact.from}, {motion, contact.to});
      const auto& [a, b, c] = triangle.corners;
      patch.add_triangle({patch.add_point(a, move), patch.add_point(b, move), patch.add_point(c, move)}, crack);
      damages.push_back(static_cast<float>(damage));
      indices.push_back(materials.material(triangle.contact));
    }
  }
  Patch cracks = std::move(patch).finish();
  cracks.element_fields.push_back({"damage", 1, std::move(damages)});
  if (!is_uniform) cracks.element_fields.push_back({"material", 1, std::move(indices)});
  return cracks;
}

void write_cell_fields(const CellModel& model, const Nuclei& nuclei, const CellState& state, FieldSink& sink) {
  const VoronoiCells cells = tessellate(model.voronoi.domain, nuclei, model.voronoi.spacing, CellDetail::kTriangles);
  const ContactMaterials materials(model, nuclei, cells,
                                   model.strains.empty() ? CellCoupling() : couple_cells(model, nuclei));
  sink.add("particles", [&](const PatchSink& take) {
    Patch patch = nuclei_patch(nuclei, cells);
    add_response(patch, state.motion, materials.cell_stresses(state.motion, state.history));
    take(patch);
  });
  sink.add("cracks", [&](const PatchSink& take) {
    take(cracks_patch(cells, state, materials, sink.thresholds, model.material_map.is_uniform()));
  });
  sink.add("cells", [&](const PatchSink& take) { take(cells_patch(nuclei, cells, state.motion)); });
}

}  // namespace ldpm
