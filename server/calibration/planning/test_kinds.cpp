#include "server/calibration/planning/test_kinds.h"

#include "spec/job_files/presets.h"

namespace ldpm {

Regime regime_of(const v1::JobSpec& job) {
  const v1::Test& test = job.test();
  const StandardTest& kind = kind_of(test);
  const bool is_unconfined = kind.has_cell ? test.pressure() <= 0 : test.stress_ratio() < 0;
  return kind.regime == Regime::kConfinedShear && is_unconfined ? Regime::kCompression : kind.regime;
}

bool is_confined(const v1::JobSpec& job) { return job.test().pressure() > 0 || regime_of(job) == Regime::kCompaction; }

bool is_plain_ramp(const v1::JobSpec& job) {
  const v1::Test& test = job.test();
  return test.has_displacement() && test.history().empty() && test.stages().empty() && !job.solver().has_steps() &&
         job.solver().mode() != v1::Solver::MODE_DYNAMIC;
}

v1::Material::Law law_of(const v1::JobSpec& job) {
  if (job.material().law() != v1::Material::LAW_UNSPECIFIED) return job.material().law();
  const v1::JobSpec* preset = find_preset(job.preset());
  return preset != nullptr ? preset->material().law() : v1::Material::LAW_CONCRETE;
}

}  // namespace ldpm
