#include "core/job/job_warnings.h"

#include <fmt/core.h>

#include "ldpm/v1/job.pb.h"

namespace ldpm {

std::vector<std::string> job_warnings(const v1::JobSpec& resolved, const std::filesystem::path& /*inputs*/) {
  std::vector<std::string> warnings;
  const v1::Material& material = resolved.material();
  if (material.normal_modulus() < 10 * material.tensile_strength()) {
    warnings.push_back(fmt::format("the modulus of {:.4g} MPa is under ten times the tensile strength",
                                   material.normal_modulus()));
  }
  return warnings;
}

}  // namespace ldpm
