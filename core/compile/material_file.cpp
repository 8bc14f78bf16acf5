#include "spec/job_files/material_file.h"

#include <fmt/format.h>

#include "common/input_error.h"
#include "core/compile/compile.h"
#include "core/compile/tables.h"
#include "spec/concrete_keys.h"
#include "spec/job_files/toml_parser.h"

namespace ldpm {

static void doubt_aggregate(const std::string& source, double fitted_size, const v1::Mix& mix, Notices& notices) {
  if (fitted_size == 0 || !mix.has_min_size() || mix.min_size() == fitted_size) return;
  notices.push_back(
      {"material-file-aggregate", "mix.min_size",
       fmt::format(
           "{} was fitted with mix.min_size = {:g} mm, and holds only roughly for {:g} mm; fit again with this mix",
           source, fitted_size, mix.min_size())});
}

v1::JobSpec with_material_file(const v1::JobSpec& spec, const std::filesystem::path& inputs, Notices& notices) {
  const std::string& name = spec.material_file();
  if (name.empty()) {
    const v1::Provenance& origin = spec.provenance();
    doubt_aggregate(origin.concrete().empty() ? "the material" : origin.concrete(), origin.min_size(), spec.mix(),
                    notices);
    return spec;
  }
  if (spec.datasheet().ByteSizeLong() > 0)
    throw InputError::at_key("material_file", "takes the place of [datasheet]; give only one of them");
  const v1::JobSpec concrete = read_material_file(read_input(inputs, name, kMaxTomlBytes), name);
  v1::JobSpec job = with_concrete(spec, concrete);
  job.clear_material_file();
  if (!concrete.has_datasheet()) doubt_aggregate(name, concrete.mix().min_size(), job.mix(), notices);
  return job;
}

}  // namespace ldpm
