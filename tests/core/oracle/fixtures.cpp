#include "tests/core/oracle/fixtures.h"

#include <google/protobuf/text_format.h>
#include <hwy/highway.h>

#include <random>

#include "core/compile/compile.h"
#include "core/compile/law_keys.h"
#include "core/elements/facets/facet_forces.h"
#include "core/models/model_family.h"
#include "ldpm/v1/job.pb.h"
#include "spec/job_files/presets.h"

namespace ldpm {

template <class Parameters>
static Parameters parameters_of(const std::string& preset) {
  v1::Material material = preset_named(preset).material();
  if (!material.has_densification_ratio()) material.set_densification_ratio(1);
  return std::get<Parameters>(keys_of(material.law()).parameters(material));
}

ConcreteParameters preset_parameters(const std::string& name) { return parameters_of<ConcreteParameters>(name); }
RockParameters sandstone_parameters() { return parameters_of<RockParameters>("bleurswiller-sandstone"); }
ConfinementShearParameters ballatore_parameters() { return parameters_of<ConfinementShearParameters>("csl-ballatore"); }

v1::JobSpec job_from(const std::string& text) {
  v1::JobSpec job;
  if (!pb::TextFormat::MergeFromString(text, &job)) throw std::invalid_argument(text);
  return job;
}

std::unique_ptr<Model> any_model_from(const std::string& text, const std::string& inputs) {
  const CompiledJob job = compile(resolve(job_from(text)), inputs);
  return job.family->build(job, {});
}

double distance_from_oracle(const ParticleModel& model, const FacetKernel& kernel, double noise, double squeeze,
                            const std::function<void(std::span<const double>, std::span<double>)>& oracle) {
  const std::size_t dofs = dof_of(model.lattice.node_count, 0);
  FacetForces production(model.mesh, model.lattice, {&kernel});
  std::mt19937 random(1);
  std::vector<double> motion(dofs), forces(dofs), expected(dofs);
  double distance = 0;
  for (int step = 0; step < 30; ++step) {
    for (std::size_t dof = 0; dof < dofs; ++dof) {
      const int component = static_cast<int>(dof % 6);
      const double jolt = noise * (random() / 0x1p32 - 0.5);
      motion[dof] += component < 3 ? jolt - squeeze * model.mesh.positions[dof / 6][component] : jolt / 10;
    }
    std::ranges::fill(forces, 0);
    production.update(motion, forces);
    oracle(motion, expected);
    double error = 0;
    double size = 0;
    for (std::size_t dof = 0; dof < dofs; ++dof) {
      error += std::pow(forces[dof] - expected[dof], 2);
      size += std::pow(expected[dof], 2);
    }
    if (!(std::sqrt(error / size) <= distance)) distance = std::isnan(error) ? HUGE_VAL : std::sqrt(error / size);
  }
  return distance;
}

void for_each_instruction_set(const std::function<void()>& body) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    body();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace ldpm
