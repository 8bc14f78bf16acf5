#include "core/job/validate.h"

#include <algorithm>

#include "core/job/foresight.h"
#include "core/job/job_warnings.h"
#include "core/job/material_file.h"
#include "core/job/resolve.h"
#include "core/models/families.h"
#include "spec/problems.h"
#include "spec/schema_check.h"

namespace ldpm {
namespace {

void examine(const v1::JobSpec& spec, const std::filesystem::path& inputs, const std::filesystem::path& mesh_file,
             v1::Validation& verdict) {
  std::vector<std::string> doubts;
  const v1::JobSpec resolved = resolve(with_material_file(spec, inputs, doubts));
  verdict.mutable_warnings()->Assign(doubts.begin(), doubts.end());
  for (const v1::Problem& problem : check_schema(resolved)) *verdict.add_problems() = problem;
  if (verdict.problems_size() > 0) return;
  *verdict.mutable_resolved() = resolved;
  if (!family_of(resolved.material().law()).examine(resolved, inputs, SavedMesh(mesh_file, resolved), verdict)) {
    if (const auto warning = foreseen_failure(resolved, inputs)) verdict.add_warnings(*warning);
  }
  for (const std::string& warning : job_warnings(resolved, inputs)) verdict.add_warnings(warning);
}

}  // namespace

v1::Validation validate(const v1::JobSpec& spec, const std::filesystem::path& inputs,
                        const std::filesystem::path& mesh_file) {
  v1::Validation verdict;
  for (const v1::Problem& problem : check_schema(spec)) *verdict.add_problems() = problem;
  try {
    if (verdict.problems().empty()) examine(spec, inputs, mesh_file, verdict);
  } catch (const InputError& error) {
    *verdict.add_problems() = to_problem(error);
  }
  return verdict;
}

v1::Validation validate_for_fit(const v1::JobSpec& spec, const std::filesystem::path& inputs) {
  v1::Validation verdict = validate(spec, inputs);
  if (!verdict.problems().empty()) return verdict;
  auto& warnings = *verdict.mutable_warnings();
  if (const std::optional<std::string> moot = preset_warning(verdict.resolved(), inputs))
    warnings.erase(std::remove(warnings.begin(), warnings.end(), *moot), warnings.end());
  return verdict;
}

std::string memory_advice(const v1::JobSpec& spec) {
  const v1::JobSpec job = resolve(spec);
  std::string advice = job.specimen().mesh().empty() ? family_of(job.material().law()).coarsening_advice(job)
                                                     : "use a coarser mesh as specimen.mesh";
  if (!job.specimen().file().empty()) advice += ", or fewer triangles in specimen.file";
  if (!job.elastic().meshes().empty()) advice += ", or fewer tets in elastic.meshes";
  return advice;
}

}  // namespace ldpm
