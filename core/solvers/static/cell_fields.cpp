#include "core/solvers/static/cell_fields.h"

#include "core/mechanics/particle_patch.h"
#include "core/mechanics/mesh_patches.h"
#include "core/solvers/static/contact_mechanics.h"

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

void CellScenes::keep_peak() {
  peak_nuclei_ = solver_.nuclei();
  peak_state_ = solver_.state();
  peak_displacements_.assign(solver_.displacements().begin(), solver_.displacements().end());
}

std::span<const double> CellScenes::displacements(Moment moment) const {
  return moment == Moment::kPeak ? peak_displacements_ : solver_.displacements();
}

const VoronoiCells& CellScenes::cells(Moment moment) {
  if (drawn_refinements_ != nuclei(moment).refinements)
    drawn_ = tessellate(model_.domain, nuclei(moment), model_.spacing, CellDetail::kTriangles);
  drawn_refinements_ = nuclei(moment).refinements;
  return drawn_;
}

Patch CellScenes::particles(Moment moment) {
  const auto& [motion, history] = state(moment);
  std::vector<float> stresses;
  for (const SymmetricTensor& stress : fabric_stresses(cells(moment), model_.law.elastic, motion, history)) {
    for (const double part : stress) stresses.push_back(static_cast<float>(part));
  }
  Patch patch = nuclei_patch(nuclei(moment), cells(moment));
  add_response(patch, motion, std::move(stresses));
  return patch;
}

void CellScenes::stream_cracks(Moment moment, const CrackThresholds& thresholds, const PatchSink& sink) {
  const VoronoiCells& drawn = cells(moment);
  const auto& [motion, history] = state(moment);
  const ElasticParameters& elastic = model_.law.elastic;
  CrackPatch patch;
  std::vector<float> damages;
  // Some readers refuse a grid with no elements, so an intact specimen shows one triangle.
  for (const bool any_will_do : {false, true}) {
    for (const CellTriangle& triangle : drawn.triangles) {
      if (triangle.contact == CellTriangle::kOnWall || (any_will_do && !patch.empty())) continue;
      const CellContact& contact = drawn.contacts[triangle.contact];
      const ContactStrain whole(contact, motion);
      const double damage = history[triangle.contact].damage;
      const Vec3 strain{whole.stretch, norm(whole.shear), 0};
      const Vec3 stress = (1 - damage) * Vec3{elastic.normal_modulus * strain.x, elastic.shear_modulus() * strain.y, 0};
      const Damage crack = damage_of(strain, stress, contact.length, elastic);
      if (!any_will_do && !thresholds.admit(crack)) continue;
      const Vec3 move =
          (Motion(motion, contact.from).at(contact.from_arm) + Motion(motion, contact.to).at(contact.to_arm())) / 2;
      const auto& [a, b, c] = triangle.corners;
      patch.add_triangle({patch.add_point(a, move), patch.add_point(b, move), patch.add_point(c, move)}, crack);
      damages.push_back(static_cast<float>(damage));
    }
  }
  Patch cracks = std::move(patch).finish();
  cracks.element_fields.push_back({"damage", 1, std::move(damages)});
  sink(cracks);
}

void CellScenes::stream_cells(Moment moment, const PatchSink& sink) {
  sink(cells_patch(nuclei(moment), cells(moment), state(moment).motion));
}

Summary CellScenes::figures() const {
  return {{"particles", solver_.nuclei().points.size()},
          {"nodes", solver_.nuclei().points.size()},
          {"facets", solver_.cells().contacts.size()},
          {"degrees_of_freedom", solver_.unknowns()},
          {"refinements", std::uint64_t{solver_.nuclei().refinements}},
          {"iterations", solver_.effort().iterations},
          {"factorisations", solver_.effort().factorisations}};
}

}  // namespace ldpm
