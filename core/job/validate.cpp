#include "core/job/validate.h"

#include <cmath>

#include "core/job/elastic_spec.h"
#include "core/job/material_spec.h"
#include "core/job/resolve.h"
#include "core/job/specimen_spec.h"
#include "core/job/step_estimate.h"
#include "core/job/test_spec.h"
#include "core/job/voronoi_spec.h"
#include "ldpm/v1/report.pb.h"
#include "spec/problems.h"
#include "spec/schema_check.h"

namespace ldpm {
namespace {

// Measured on an AVX2 core; see docs/performance.md.
constexpr double kSecondsPerFacetStep = 14e-9;
constexpr double kSetUpSecondsPerFacet = 3e-6;
constexpr double kBytesPerFacet = 70;
constexpr double kStrutsPerTet = 1.25;
constexpr double kBaseBytes = 11e6;

v1::Estimate estimate_of(const v1::JobSpec& job, const SpecimenPreview& specimen) {
  const bool has_struts = job.material().law() == v1::Material::LAW_CONFINEMENT_SHEAR;
  const double facets = (has_struts ? kStrutsPerTet : 12) * specimen.size.tets;
  const double steps = estimated_steps(job, specimen);
  v1::Estimate estimate;
  estimate.set_particles(std::llround(specimen.size.particles));
  estimate.set_nodes(std::llround(specimen.size.nodes));
  estimate.set_facets(std::llround(facets));
  estimate.set_steps(std::llround(steps));
  estimate.set_memory_bytes(std::llround(kBaseBytes + kBytesPerFacet * facets));
  estimate.set_cpu_seconds(facets * (kSetUpSecondsPerFacet + kSecondsPerFacetStep * steps));
  return estimate;
}

// The factor's size follows from the cells and from those in the largest cut that halves the specimen.
v1::Estimate static_estimate(const v1::JobSpec& job, double fine_cells, const Vec3& extent) {
  constexpr double kAdaptiveShare = 0.5;  // of the fine cells, by the end of a typical run
  const double cells = fine_cells * (job.voronoi().adaptive() ? kAdaptiveShare : 1);
  const double cut = fine_cells * job.voronoi().min_distance() / std::max({extent.x, extent.y, extent.z});
  const double entries = 330 * cells * std::sqrt(cut);
  const double steps = job.output().mesh_only() ? 0 : job.solver().has_steps() ? job.solver().steps() : 40;
  v1::Estimate estimate;
  estimate.set_particles(std::llround(cells));
  estimate.set_nodes(std::llround(cells));
  estimate.set_facets(std::llround(6.5 * cells));
  estimate.set_steps(std::llround(steps));
  estimate.set_memory_bytes(std::llround(4 * kBaseBytes + 22e3 * cells + 9 * entries));
  estimate.set_cpu_seconds(2e-4 * cells + (job.solver().elastic() ? 1 : 15) * steps * entries * (1e-9 + 2e-12 * cut));
  return estimate;
}

void examine(const v1::JobSpec& spec, const std::filesystem::path& inputs, v1::Validation& verdict) {
  const v1::JobSpec job = resolve(spec);
  for (const v1::Problem& problem : check_schema(job)) *verdict.add_problems() = problem;
  if (verdict.problems_size() > 0) return;
  *verdict.mutable_resolved() = job;

  const double cells = is_voronoi(job) ? estimate_nuclei(job, shape_of(job, inputs)) : 0;
  SpecimenPreview specimen = preview_specimen(job, inputs);
  if (specimen.mesh && !job.output().mesh_only()) {
    Mesostructure& mesh = *specimen.mesh;
    ElasticBodies bodies = build_elastic_bodies(job, inputs, mesh);
    if (!is_voronoi(job)) build_material(job, mesh);
    const Specimen whole(mesh, bodies);
    build_loading(job, whole, bodies);
    specimen.size = size_of(mesh);
    specimen.extent = whole.size();
  }
  *verdict.mutable_estimate() =
      is_voronoi(job) ? static_estimate(job, cells, specimen.extent) : estimate_of(job, specimen);
}

}  // namespace

v1::Validation validate(const v1::JobSpec& spec, const std::filesystem::path& inputs) {
  v1::Validation verdict;
  for (const v1::Problem& problem : check_schema(spec)) *verdict.add_problems() = problem;
  try {
    if (verdict.problems().empty()) examine(spec, inputs, verdict);
  } catch (const InputError& error) {
    *verdict.add_problems() = to_problem(error);
  }
  return verdict;
}

}  // namespace ldpm
