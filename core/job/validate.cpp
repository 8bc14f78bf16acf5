#include "core/job/validate.h"

#include "core/models/common/elastic_mesh.h"
#include "core/models/common/elastic_spec.h"
#include "core/models/common/estimate.h"
#include "core/job/job_warnings.h"
#include "core/models/particles/ldpm_material.h"
#include "core/job/resolve.h"
#include "core/models/particles/sieve_spec.h"
#include "core/models/common/specimen_spec.h"
#include "core/loading/test_spec.h"
#include "core/models/voronoi/voronoi_spec.h"
#include "ldpm/v1/report.pb.h"
#include "spec/problems.h"
#include "spec/schema_check.h"

namespace ldpm {
namespace {

void examine(const v1::JobSpec& spec, const std::filesystem::path& inputs, v1::Validation& verdict) {
  const v1::JobSpec resolved = resolve(spec);
  const v1::JobSpec job = with_normal_modulus(resolved);
  for (const v1::Problem& problem : check_schema(job)) *verdict.add_problems() = problem;
  if (verdict.problems_size() > 0) return;
  *verdict.mutable_resolved() = resolved;
  report_grading(job, inputs, verdict);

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
    for (const ElasticPart& part : bodies.parts) specimen.elastic_tets += static_cast<double>(part.tets.size());
  } else if (!job.output().mesh_only()) {
    specimen.elastic_tets += preview_elastic_meshes(job, inputs, specimen.extent);
  }
  for (const std::string& warning : job_warnings(resolved, inputs)) verdict.add_warnings(warning);
  *verdict.mutable_estimate() =
      is_voronoi(job) ? static_estimate(job, specimen, cells) : explicit_estimate(job, specimen, inputs);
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
