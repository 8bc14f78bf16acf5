#pragma once

#include "core/models/common/local_materials.h"
#include "core/models/common/specimen_spec.h"
#include "core/models/model_family.h"
#include "core/models/particles/particle_model.h"
#include "spec/keys.h"

namespace ldpm {

// What the models that pack a mix, and solve explicitly, have in common.
class ParticleFamily : public ModelFamily {
 public:
  void resolve(v1::JobSpec& job, const v1::JobSpec& preset) const final;
  Packing packing(const v1::JobSpec& resolved, const std::filesystem::path& inputs) const final;
  bool examine(const v1::JobSpec& resolved, const std::filesystem::path& inputs, const SavedMesh& saved,
               v1::Validation& verdict) const final;
  std::unique_ptr<Model> build(v1::JobSpec& resolved, const std::filesystem::path& inputs,
                               const SavedMesh& saved) const final;
  MeshReport mesh(const v1::JobSpec& resolved, const std::filesystem::path& inputs, const SavedMesh& saved) const final;
  const char* coarsening_advice(const v1::JobSpec& resolved) const final;

 protected:
  struct Facets {
    Tessellation tessellation = Tessellation::kFacets;
    double per_tet = 12;
    double bytes = 72;  // of each
    double cost = 1;    // of an update, over that of concrete's
  };

  virtual Facets facets() const { return {}; }
  // `material` holds the preset's keys and the job's, and `given` tells which are the job's.
  virtual void resolve_material(v1::Material& material, const Keys& given) const = 0;
  // Throws InputError if an edge is so long that its facets would snap back.
  virtual Material material_for(const v1::Material& resolved, const MaterialEdges& edges, bool is_elastic) const = 0;
  virtual std::unique_ptr<ParticleModel> new_model() const { return std::make_unique<ParticleModel>(); }

 private:
  MaterialResolver resolver() const;
  std::vector<Material> materials_for(const v1::JobSpec& resolved, const Mesostructure& mesh,
                                      const EdgeMaterials& edges) const;
  EdgeMaterials set_up(const v1::JobSpec& resolved, const std::filesystem::path& inputs, ParticleModel& model) const;
};

}  // namespace ldpm
