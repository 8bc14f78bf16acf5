#include "core/models/particles/particle_family.h"

#include <utility>

#include "core/models/common/elastic_spec.h"
#include "core/models/particles/ldpm_material.h"
#include "core/models/common/specimen_spec.h"
#include "core/loading/test_spec.h"
#include "core/models/voronoi/voronoi_spec.h"
#include "core/solvers/static/cell_stiffness.h"
#include "core/solvers/linear/elastic_constants.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {

Model build_model(v1::JobSpec& resolved, const std::filesystem::path& inputs) {
  const v1::JobSpec given = std::exchange(resolved, with_normal_modulus(resolved));
  Model model{.mesh = build_specimen(resolved, inputs), .settings = solver_settings(resolved)};
  model.bodies = build_elastic_bodies(resolved, inputs, model.mesh);
  if (!is_voronoi(resolved)) model.material = build_material(resolved, model.mesh);
  Loading loading = build_loading(resolved, Specimen(model.mesh, model.bodies), model.bodies);
  if (is_voronoi(resolved)) {
    model.voronoi = build_voronoi(resolved, shape_of(resolved, inputs));
    model.constants = fit_elastic_constants(model);
  } else {
    model.lattice = build_lattice(model.mesh, model.material.aggregate_stiffness);
    model.constants = measure_elastic_constants(model);
    // Its nodes relax, so a specimen is a few percent softer than uniform strain makes it. It is measured again, as it
    // will be when the job is run from its results.
    if (given.material().has_young_modulus()) {
      resolved = with_normal_modulus(given, given.material().young_modulus() / model.constants.young_modulus);
      model.material = build_material(resolved, model.mesh);
      model.constants = measure_elastic_constants(model);
    }
  }
  adopt_constants(model.constants, model.bodies);
  model.loading = std::move(loading);
  // The static solver's factorisation takes in the elastic parts, which is condensation enough.
  if (!model.voronoi)
    model.regions = ElasticRegions(model.bodies, model.lattice.node_count, condensation_of(resolved), model.loading);
  return model;
}

}  // namespace ldpm
