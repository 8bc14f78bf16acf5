#include "core/models/concrete/concrete_kernel.h"
#include "core/models/particles/ldpm_material.h"
#include "core/models/particles/particle_family.h"

namespace ldpm {
namespace {

class ConcreteFamily final : public ParticleFamily {
  void add_law(const MaterialSpec& spec, const MaterialEdges& edges, Material& material) const override {
    add_ldpm_law<ConcreteParameters>(spec, edges, material);
  }
};

}  // namespace

const ModelFamily& concrete_family() {
  static const ConcreteFamily family;
  return family;
}

}  // namespace ldpm
