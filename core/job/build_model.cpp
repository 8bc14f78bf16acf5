#include "core/job/build_model.h"

#include "core/job/material_spec.h"
#include "core/job/specimen_spec.h"
#include "core/job/test_spec.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {

Model build_model(const v1::JobSpec& resolved, const std::filesystem::path& inputs) {
  Model model{.mesh = build_specimen(resolved, inputs)};
  model.material = build_material(resolved, model.mesh);
  model.loading = build_loading(resolved, model.mesh);
  model.lattice = build_lattice(model.mesh);
  model.settings = solver_settings(resolved);
  return model;
}

}  // namespace ldpm
