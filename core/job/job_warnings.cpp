#include "core/job/job_warnings.h"

#include "core/job/unlikely_values.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {

std::vector<std::string> job_warnings(const v1::JobSpec& resolved, const std::filesystem::path& /*inputs*/) {
  std::vector<std::string> warnings = unlikely_values(resolved);
  return warnings;
}

}  // namespace ldpm
