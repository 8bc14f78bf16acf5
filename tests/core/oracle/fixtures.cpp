#include "tests/core/oracle/fixtures.h"

#include <google/protobuf/text_format.h>
#include <hwy/highway.h>

#include "core/job/build_model.h"
#include "core/job/material_spec.h"
#include "core/job/presets.h"
#include "core/job/resolve.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {

ConcreteParameters preset_parameters(const std::string& name) {
  return concrete_parameters(preset_named(name).material());
}

RockParameters sandstone_parameters() {
  v1::JobSpec job;
  resolve_material(job, preset_named("bleurswiller-sandstone").material());
  return rock_parameters(job.material());
}

v1::JobSpec job_from(const std::string& text) {
  v1::JobSpec job;
  if (!pb::TextFormat::MergeFromString(text, &job)) throw std::invalid_argument(text);
  return job;
}

Model model_from(const std::string& text, const std::string& inputs) {
  return build_model(resolve(job_from(text)), inputs);
}

void for_each_instruction_set(const std::function<void()>& body) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    body();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace ldpm
