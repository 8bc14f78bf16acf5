#include "core/geometry/cells/tessellation.h"
#include "core/models/particles/particle_family.h"
#include "core/models/struts/strut_check.h"
#include "core/models/struts/strut_kernel.h"

namespace ldpm {
namespace {

class StrutFamily final : public ParticleFamily {
  Facets facets() const override { return {.per_tet = 1.25, .bytes = 250, .cost = 3}; }

  void add_law(const MaterialSpec& spec, const MaterialEdges& edges, Material& material) const override {
    const auto& parameters = std::get<ConfinementShearParameters>(spec.law);
    const double mortar = parameters.elastic.normal_modulus;
    edges.for_each([&](NodeIndex from, NodeIndex to) {
      check_strut(spec, mortar * strut_stiffness(edges.mesh, from, to, material.aggregate_stiffness),
                  norm(edges.mesh.positions[from] - edges.mesh.positions[to]));
    });
    const double typical = mortar * 2 / (1 + 1 / material.aggregate_stiffness);
    material.kernel = make_kernel(parameters);
    material.cracking_strain = parameters.tensile_strength / typical;
    material.crushing_strain = parameters.crushing_strength / typical;
  }
};

}  // namespace

const ModelFamily& strut_family() {
  static const StrutFamily family;
  return family;
}

}  // namespace ldpm
