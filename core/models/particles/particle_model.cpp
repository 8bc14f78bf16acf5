#include "core/models/particles/particle_model.h"

#include "core/elements/bars/bar_element.h"
#include "core/elements/contact/bearing_element.h"
#include "core/elements/contact/fragment_contact.h"
#include "core/elements/contact/striker_contact.h"
#include "core/elements/facets/edge_view.h"
#include "core/elements/fibres/fibre_element.h"
#include "core/elements/friction/platen_friction.h"
#include "core/mechanics/creep_work.h"
#include "core/solvers/ageing/ageing_solver.h"
#include "core/solvers/explicit/dynamic_solver.h"
#include "core/solvers/explicit/quasi_static_solver.h"
#include "core/solvers/linear/diagonals.h"

namespace ldpm {

// What a striker meets: the particles, the points of the surface, and the bars.
static std::vector<Sphere> struck_spheres(const Model& model) {
  const std::vector<Vec3>& positions = joint_positions(model.mesh, model.bodies);
  std::vector<Sphere> spheres;
  const std::size_t count = model.bodies.parts.empty() ? positions.size() : model.bodies.specimen_nodes;
  for (std::size_t node = 0; node < count; ++node)
    spheres.push_back({positions[node], node < model.mesh.diameters.size() ? model.mesh.diameters[node] / 2 : 0});
  for (const Vec3& position : model.bars.positions) spheres.push_back({position});
  for (const Beam& beam : model.bars.beams) {
    const BarKind& kind = model.bars.kinds[beam.kind];
    for (const NodeIndex node : {beam.from, beam.to}) spheres[node].radius = kind.is_sheet() ? 0 : kind.diameter / 2;
  }
  return spheres;
}

Assembly ParticleModel::elements() const {
  Assembly assembly(loading.links);
  auto meters = ageing ? make_creep_meters(loading.dof_count) : decltype(make_creep_meters(0))();
  if (ageing) assembly.add(std::move(meters.first));
  std::unique_ptr<FacetElement> facets = make_facets(mesh, lattice, materials);
  std::unique_ptr<Element> bridges = fibres.kinds.empty() ? nullptr : make_fibres(fibres, lattice, *facets);
  const FacetElement& own_facets = *facets;
  assembly.add(std::move(facets));
  if (bridges) assembly.add(std::move(bridges));
  if (!bars.beams.empty()) {
    auto steel = std::make_unique<Bars>(bars, materials[0].elastic.normal_modulus);
    if (settings.has_finite_rotations) steel->corotate(mesh.positions);
    assembly.add(std::move(steel));
  }
  assembly.add(make_continuum(bodies, regions));
  if (ageing) assembly.add(std::move(meters.second));
  if (loading.restraint) assembly.add(make_restraint(*loading.restraint));
  if (!loading.bearings.empty()) {
    const double layer_stiffness = materials[0].elastic.normal_modulus / mean_spacing(mesh);
    assembly.add(std::make_unique<BearingContact>(loading.bearings, layer_stiffness, settings.dynamic));
  }
  if (!loading.strikers.empty())
    assembly.add(
        make_striker_contact(loading.strikers, struck_spheres(*this), true_masses(assembly, loading.dof_count)));
  if (settings.dynamic && settings.has_finite_rotations)
    assembly.add(make_fragment_contact(mesh, own_facets, true_masses(assembly, loading.dof_count)));
  if (loading.contacts.empty()) return assembly;
  assembly.add(std::make_unique<PlatenFriction>(loading.contacts, stiffness_diagonal(assembly, loading.dof_count)));
  return assembly;
}

std::unique_ptr<Solver> ParticleModel::make_solver(TestState& test) const {
  if (settings.dynamic) return std::make_unique<DynamicSolver>(*this, test, elements());
  if (ageing) return std::make_unique<AgeingSolver>(*this, test, elements());
  return std::make_unique<QuasiStaticSolver>(*this, test, elements());
}

std::uint64_t ParticleModel::layout_hash() const {
  std::uint64_t hash = materials[0].kernel->history_size();
  for_each_edge(lattice, [&](const EdgeView& edge) { hash = (hash * 1000003 + edge.from) * 1000003 + edge.to; });
  for (const FibreNet::Chunk& chunk : fibres.chunks) hash = hash * 1000003 + chunk.crossings.size();
  return hash;
}

void ParticleModel::report(const std::filesystem::path& /*results*/, Summary& summary) const {
  append(summary,
         {{"particles", aggregate_count(mesh)}, {"nodes", lattice.node_count}, {"facets", lattice.facet_count}});
}

}  // namespace ldpm
