#include "core/job/job_warnings.h"

#include "common/garbled_text.h"
#include "core/job/idle_keys.h"
#include "core/job/unlikely_values.h"
#include "core/models/common/bar_doubts.h"
#include "core/models/common/elastic_mesh.h"
#include "core/models/common/region_spec.h"
#include "core/models/common/sieve_spec.h"
#include "core/models/families.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {

std::vector<std::string> job_warnings(const v1::JobSpec& resolved, const std::filesystem::path& inputs) {
  std::vector<std::string> warnings = unlikely_values(resolved);
  for (std::string& warning : idle_keys(resolved)) warnings.push_back(std::move(warning));
  if (const auto warning = preset_warning(resolved, inputs)) warnings.push_back(*warning);
  for (std::string& warning : mesh_file_warnings(resolved, inputs)) warnings.push_back(std::move(warning));
  if (const auto warning = garbled_name_warning(resolved.name())) warnings.push_back(*warning);
  for (const std::string& warning : sieve_warnings(resolved, inputs)) warnings.push_back(warning);
  for (const std::string& warning : bar_warnings(resolved, inputs)) warnings.push_back(warning);
  if (const auto warning = facet_file_warning(resolved, inputs)) warnings.push_back(*warning);
  return warnings;
}

}  // namespace ldpm
