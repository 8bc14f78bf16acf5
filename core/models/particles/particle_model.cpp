#include "core/models/particles/particle_model.h"

#include "core/elements/bars/bar_element.h"
#include "core/elements/contact/bearing_element.h"
#include "core/elements/facets/edge_view.h"
#include "core/elements/fibres/fibre_element.h"
#include "core/elements/friction/platen_friction.h"
#include "core/solvers/explicit/dynamic_solver.h"
#include "core/solvers/explicit/quasi_static_solver.h"
#include "core/solvers/linear/diagonals.h"

namespace ldpm {

Assembly ParticleModel::elements() const {
  Assembly assembly(loading.links);
  std::unique_ptr<FacetElement> facets = make_facets(mesh, lattice, materials);
  std::unique_ptr<Element> bridges = fibres.kinds.empty() ? nullptr : make_fibres(fibres, lattice, *facets);
  assembly.add(std::move(facets));
  if (bridges) assembly.add(std::move(bridges));
  if (!bars.beams.empty()) assembly.add(std::make_unique<Bars>(bars, materials[0].elastic.normal_modulus));
  assembly.add(make_continuum(bodies, regions));
  if (!loading.bearings.empty()) {
    const double layer_stiffness = materials[0].elastic.normal_modulus / mean_spacing(mesh);
    assembly.add(std::make_unique<BearingContact>(loading.bearings, layer_stiffness, settings.dynamic));
  }
  if (loading.contacts.empty()) return assembly;
  assembly.add(std::make_unique<PlatenFriction>(loading.contacts, stiffness_diagonal(assembly, loading.dof_count)));
  return assembly;
}

std::unique_ptr<Solver> ParticleModel::make_solver(TestState& test) const {
  if (settings.dynamic) return std::make_unique<DynamicSolver>(*this, test, elements());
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
