#include "core/job/job_warnings.h"

#include "core/job/elastic_mesh.h"
#include "core/job/unlikely_values.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {

std::vector<std::string> job_warnings(const v1::JobSpec& resolved, const std::filesystem::path& inputs) {
  std::vector<std::string> warnings = unlikely_values(resolved);
  for (std::string& warning : mesh_file_warnings(resolved, inputs)) warnings.push_back(std::move(warning));
  return warnings;
}

}  // namespace ldpm
