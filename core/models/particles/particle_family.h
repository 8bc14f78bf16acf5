#pragma once

#include "core/geometry/regions/edge_materials.h"
#include "core/models/model_family.h"
#include "core/models/particles/particle_model.h"

namespace ldpm {

// What the models that pack a mix, and solve explicitly, have in common.
class ParticleFamily : public ModelFamily {
 public:
  Estimate examine(const CompiledJob& job, const SavedMesh& saved) const final;
  std::unique_ptr<Model> build(const CompiledJob& job, const SavedMesh& saved) const final;
  MeshReport mesh(const CompiledJob& job, const SavedMesh& saved) const final;

 protected:
  struct Facets {
    double per_tet = 12;
    double bytes = 72;  // of each
    double cost = 1;    // of an update, over that of concrete's
  };

  virtual Facets facets() const { return {}; }
  // Gives an elastic material its law. Throws InputError if an edge is so long that its facets would snap back.
  virtual void add_law(const MaterialSpec& spec, const MaterialEdges& edges, Material& material) const = 0;
  virtual std::unique_ptr<ParticleModel> new_model() const { return std::make_unique<ParticleModel>(); }

 private:
  std::vector<Material> materials_for(std::span<const MaterialSpec> specs, bool is_elastic, const Mesostructure& mesh,
                                      const EdgeMaterials& edges) const;
  EdgeMaterials set_up(const CompiledJob& job, ParticleModel& model) const;
};

}  // namespace ldpm
