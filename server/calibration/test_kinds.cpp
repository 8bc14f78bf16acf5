#include "server/calibration/test_kinds.h"

#include "spec/job_files/presets.h"

namespace ldpm {

Regime regime_of(const v1::JobSpec& job) {
  const v1::Test& test = job.test();
  switch (test.kind()) {
    case v1::Test::KIND_COMPRESSION:
      return Regime::kCompression;
    case v1::Test::KIND_BIAXIAL:
      return test.stress_ratio() < 0 ? Regime::kCompression : Regime::kConfinedShear;
    case v1::Test::KIND_TRIAXIAL:
      return test.pressure() > 0 ? Regime::kConfinedShear : Regime::kCompression;
    case v1::Test::KIND_HYDROSTATIC:
    case v1::Test::KIND_UNIAXIAL_STRAIN:
      return Regime::kCompaction;
    default:
      return Regime::kTension;
  }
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
