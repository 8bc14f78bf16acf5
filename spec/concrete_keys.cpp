#include "spec/concrete_keys.h"

#include <algorithm>
#include <array>

#include "spec/conditions.h"
#include "spec/overlay.h"
#include "spec/problems.h"
#include "spec/schema_check.h"
#include "spec/uploads.h"

namespace ldpm {

std::vector<v1::Problem> concrete_problems(const v1::JobSpec& concrete) {
  constexpr std::array<std::string_view, 8> kOwnKeys = {"name",     "preset",  "datasheet", "mix",
                                                        "material", "voronoi", "fibres",    "provenance"};
  std::vector<v1::Problem> problems;
  for (const pb::FieldDescriptor* field : fields_of(*v1::JobSpec::descriptor())) {
    if (!entries_of(concrete, *field).empty() && std::ranges::count(kOwnKeys, field->name()) == 0)
      problems.push_back(
          problem_at(std::string(field->name()), "does not belong in a material file; move it into the job"));
  }
  for (const Upload& upload : uploads_of(concrete))
    problems.push_back(
        problem_at(upload.key, "cannot be used in a material file; give mix.sieve_sizes and sieve_passing"));
  for (const v1::Problem& problem : check_schema(concrete)) {
    if (problem.field() != "specimen") problems.push_back(problem);
  }
  if (!concrete.has_material() && !concrete.has_datasheet() && concrete.preset().empty())
    problems.push_back(
        problem_at("material", "is missing; check that this is the file that `ldpm fit` wrote", /*is_missing=*/true));
  return problems;
}

v1::JobSpec with_concrete(const v1::JobSpec& job, v1::JobSpec concrete) {
  if (job.specimen().shape() == v1::Specimen::SHAPE_IMPORTED) concrete.clear_mix();
  if (job.material().law() != v1::Material::LAW_UNSPECIFIED) {
    concrete.mutable_material()->set_law(job.material().law());
    drop_inapplicable_keys(concrete);
  }
  overlay_concrete(concrete, job);
  v1::JobSpec merged = job;
  merged.clear_mix();
  if (merged.preset().empty()) merged.set_preset(concrete.preset());
  if (concrete.has_datasheet()) *merged.mutable_datasheet() = concrete.datasheet();
  if (concrete.has_provenance()) *merged.mutable_provenance() = concrete.provenance();
  overlay_concrete(merged, concrete);
  return merged;
}

}  // namespace ldpm
