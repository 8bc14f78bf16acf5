#include "core/job/validate.h"

#include <cmath>

#include "core/compile/compile.h"
#include "core/job/foresight.h"
#include "core/job/suggestions.h"
#include "core/models/common/bar_doubts.h"
#include "core/models/model_family.h"
#include "spec/job_files/presets.h"
#include "spec/problems.h"
#include "spec/schema_check.h"

namespace ldpm {
namespace {

void report_grading(const SpecimenSpec& specimen, v1::SieveCurve& curve) {
  for (const Sieve& sieve : specimen.grading.sieves) {
    curve.add_sizes(sieve.size);
    curve.add_passing(std::round(sieve.passing * 1e9) / 1e7);  // So that 14% is not 14.000000000000002.
  }
  curve.mutable_notes()->Assign(specimen.sieve_notes.begin(), specimen.sieve_notes.end());
  curve.set_min_size(specimen.grading.min_size);
  curve.set_max_size(specimen.grading.max_size);
}

void report_estimate(const Estimate& given, v1::Estimate& estimate) {
  estimate.set_particles(std::llround(given.whole.particles));
  estimate.set_nodes(std::llround(given.whole.nodes));
  estimate.set_facets(std::llround(given.whole.facets));
  estimate.set_steps(std::llround(given.whole.steps));
  estimate.set_memory_bytes(std::llround(given.whole.bytes));
  estimate.set_cpu_seconds(given.whole.seconds);
  estimate.set_result_bytes(std::llround(given.result_bytes));
}

void report_notices(const Notices& notices, v1::Validation& verdict) {
  for (const Notice& notice : notices) {
    verdict.add_warnings(notice.text);
    *verdict.add_notices() = to_message(notice);
  }
}

void examine(const v1::JobSpec& given, const std::filesystem::path& inputs, const std::filesystem::path& mesh_file,
             v1::Validation& verdict) {
  Notices notices;
  const v1::JobSpec resolved = resolve(with_material_file(given, inputs, notices), inputs, &notices);
  for (const v1::Problem& problem : check_schema(resolved)) *verdict.add_problems() = problem;
  if (verdict.problems_size() > 0) return;
  *verdict.mutable_resolved() = resolved;
  const CompiledJob job = compile(resolved, inputs, notices);
  if (!job.specimen.grading.sieves.empty()) report_grading(job.specimen, *verdict.mutable_grading());
  const Estimate estimate = job.family->examine(job, SavedMesh(mesh_file, resolved.SerializeAsString()));
  report_estimate(estimate, *verdict.mutable_estimate());
  if (!estimate.has_tried_test) report_notices(foreseen_failure(job), verdict);
  report_notices(job.notices, verdict);
  report_notices(bar_doubts(job), verdict);
  for (const std::string& text : suggestions_for(given, inputs, job, estimate.whole.seconds))
    verdict.add_suggestions(text);
}

}  // namespace

v1::Validation validate(const v1::JobSpec& given, const std::filesystem::path& inputs,
                        const std::filesystem::path& mesh_file) {
  v1::Validation verdict;
  for (const v1::Problem& problem : check_schema(given)) *verdict.add_problems() = problem;
  try {
    if (verdict.problems().empty()) examine(given, inputs, mesh_file, verdict);
  } catch (const InputError& error) {
    *verdict.add_problems() = to_problem(error);
  }
  return verdict;
}

std::string memory_advice(const v1::JobSpec& job) {
  const v1::JobSpec* preset = find_preset(job.preset());
  const v1::JobSpec& cells = job.has_mix() || job.has_voronoi() || preset == nullptr ? job : *preset;
  std::string advice = !job.specimen().mesh().empty() ? "use a coarser mesh as specimen.mesh"
                       : cells.has_voronoi()          ? "use a smaller specimen or a larger voronoi.min_distance"
                       : cells.mix().sizes().empty()  ? "use a smaller specimen or a larger mix.min_size"
                                                      : "use a smaller specimen, or drop the finest of mix.sizes";
  if (!job.specimen().file().empty()) advice += ", or fewer triangles in specimen.file";
  if (!job.elastic().meshes().empty()) advice += ", or fewer tets in elastic.meshes";
  return advice;
}

}  // namespace ldpm
