#include "core/compile/compile.h"

#include <fmt/format.h>

#include "common/input_error.h"
#include "common/text.h"
#include "core/compile/tables.h"
#include "spec/conditions.h"
#include "spec/job_files/table_reader.h"
#include "spec/overlay.h"
#include "spec/problems.h"
#include "spec/schema.h"
#include "spec/schema_check.h"
#include "spec/uploads.h"

namespace ldpm {
namespace {

v1::JobSpec read_material_file(const std::filesystem::path& inputs, const std::string& name) {
  v1::JobSpec file;
  TableReader reader(parse_toml(decode_text(read_input(inputs, name, kMaxTomlBytes), name), name), file);
  const v1::JobSpec concrete = concrete_of(file);
  for (const pb::FieldDescriptor* field : fields_of(*v1::JobSpec::descriptor())) {
    const bool is_stray = !entries_of(file, *field).empty() && entries_of(concrete, *field).empty();
    if (is_stray && field->name() != "name" && field->name() != "preset")
      reader.report(problem_at(std::string(field->name()), "does not belong in a material file; move it into the job"));
  }
  for (const Upload& upload : uploads_of(file))
    reader.report(problem_at(upload.key, "cannot be used in a material file; give mix.sieve_sizes and sieve_passing"));
  for (const v1::Problem& problem : check_schema(file)) {
    if (problem.field() != "specimen") reader.report(problem);
  }
  if (!file.has_material() && file.preset().empty())
    reader.report(
        problem_at("material", "is missing; check that this is the file that `ldpm fit` wrote", /*is_missing=*/true));
  if (reader.faults().empty()) return file;
  const TableReader::Fault& fault = reader.faults()[0];
  throw InputError::in_file(name, fault.place.line, fault.key + " " + fault.message);
}

}  // namespace

v1::JobSpec with_material_file(const v1::JobSpec& spec, const std::filesystem::path& inputs, Notices& notices) {
  if (spec.material_file().empty()) return spec;
  if (spec.datasheet().ByteSizeLong() > 0)
    throw InputError::at_key("material_file", "takes the place of [datasheet]; give only one of them");
  v1::JobSpec concrete = read_material_file(inputs, spec.material_file());
  const v1::Mix fitted = concrete.mix();
  if (is_imported(spec)) concrete.clear_mix();
  if (spec.material().law() != v1::Material::LAW_UNSPECIFIED) {
    concrete.mutable_material()->set_law(spec.material().law());
    drop_inapplicable_keys(concrete);
  }
  overlay_concrete(concrete, spec);
  v1::JobSpec job = spec;
  job.clear_material_file();
  job.clear_mix();
  if (job.preset().empty()) job.set_preset(concrete.preset());
  overlay_concrete(job, concrete);
  if (fitted.has_min_size() && job.mix().has_min_size() && job.mix().min_size() != fitted.min_size()) {
    notices.push_back(
        {"material-file-aggregate", "mix.min_size",
         fmt::format(
             "{} was fitted with mix.min_size = {:g} mm, and holds only roughly for {:g} mm; fit again with this mix",
             spec.material_file(), fitted.min_size(), job.mix().min_size())});
  }
  return job;
}

}  // namespace ldpm
