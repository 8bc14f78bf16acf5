#include "core/models/common/elastic_parts.h"

#include <map>

namespace ldpm {
namespace {

// One for each material in each of the parts that the lattice's box has left of the specimen.
std::vector<ElasticPart> specimen_parts(const CompiledJob& job, const ElasticBodies& bodies, const MaterialMap& map) {
  std::vector<ElasticPart> parts;
  for (const ElasticPart& whole : bodies.parts) {
    std::map<MaterialIndex, std::vector<Tet>> pieces;
    for (const Tet& tet : whole.tets) pieces[map.material_at(centroid_of(bodies.positions, tet))].push_back(tet);
    for (auto& [material, tets] : pieces) {
      const MaterialSpec& own = job.materials[material];
      const ElasticConstants constants{own.has_own_modulus ? NAN : job.elastic.constants.young_modulus,
                                       own.has_own_poisson_ratio ? NAN : job.elastic.constants.poisson_ratio};
      parts.push_back({std::move(tets), constants, own.density, own.tensile_strength, "elastic.lattice_box",
                       /*is_of_specimen=*/true, material});
    }
  }
  return parts;
}

std::vector<bool> acted_on(std::size_t lattice_nodes, const BarMesh& bars, const Loading& loading) {
  std::vector<bool> kept(loading.dof_count);
  std::fill_n(kept.begin(), dof_of(lattice_nodes, 0), true);
  // Any node may be struck, thrown or damped, and needs its own mass for that.
  if (!loading.strikers.empty() || !loading.velocities.empty() || !loading.dashpots.shear_areas.empty())
    kept.assign(kept.size(), true);
  for (const Dof dof : loading.supports) kept[dof] = true;
  for (const Link& link : loading.links) kept[link.slave] = kept[link.master] = true;
  for (const FrictionContact& contact : loading.contacts) {
    for (const Pattern& slide : contact.slide) kept[slide.front().index] = true;
  }
  for (const Bearing& bearing : loading.bearings) {
    for (const BearingPoint& point : bearing.points) {
      for (const Pattern& pattern : {point.squeeze, point.slide[0], point.slide[1]}) {
        for (const Term& term : pattern) kept[term.index] = true;
      }
    }
  }
  for (const Actuator& actuator : loading.actuators) {
    for (const Term& term : actuator.pattern) kept[term.index] = true;
  }
  for (const BarTie& tie : bars.ties) {
    for (const Term& term : tie.gap_along({1, 1, 1})) kept[term.index] = true;
    for (const Term& term : tie.spread) kept[term.index] = true;
  }
  return kept;
}

}  // namespace

ElasticBodies build_elastic_bodies(const CompiledJob& job, Mesostructure& mesh, const MaterialMap& map) {
  ElasticBodies bodies;
  if (const std::optional<Bounds>& box = job.specimen.options.coarsening.fine_part) bodies = split_at_box(mesh, *box);
  if (mesh.tets.empty()) {
    throw InputError::at_key("elastic.lattice_box",
                             "holds none of the specimen's tets; enlarge it, or move it onto the specimen");
  }
  bodies.parts = specimen_parts(job, bodies, map);
  for (const ElasticSpec::Mesh& given : job.elastic.meshes)
    tie_on(mesh, given.mesh, {{}, given.constants, job.materials[0].density, given.tensile_strength, given.key.path},
           bodies);
  return bodies;
}

void adopt_constants(const ElasticConstants& lattice, std::span<const ElasticParameters> materials,
                     ElasticBodies& bodies) {
  for (ElasticPart& part : bodies.parts) {
    const ElasticParameters& own = materials[part.material];
    if (std::isnan(part.constants.young_modulus))
      part.constants.young_modulus = lattice.young_modulus * (young_modulus_for(own) / young_modulus_for(materials[0]));
    if (std::isnan(part.constants.poisson_ratio)) {
      part.constants.poisson_ratio =
          lattice.poisson_ratio + (poisson_ratio_for(own.alpha) - poisson_ratio_for(materials[0].alpha));
    }
  }
}

ElasticRegions build_regions(Condensation condensation, std::size_t lattice_nodes, const ElasticBodies& bodies,
                             const BarMesh& bars, Loading& loading) {
  const ElasticRegions regions(bodies, acted_on(lattice_nodes, bars, loading), condensation);
  for (Gauge& gauge : loading.gauges) {
    if (gauge.channel == kDisplacementChannel) regions.read_from_outside(gauge.pattern);
  }
  return regions;
}

}  // namespace ldpm
