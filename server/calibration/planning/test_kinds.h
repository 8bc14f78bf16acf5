#pragma once

#include "core/compile/tables.h"
#include "spec/job_files/presets.h"

namespace ldpm {

inline Regime regime_of(const v1::JobSpec& job) {
  const v1::Test& test = job.test();
  const StandardTest& kind = kind_of(test);
  const bool is_unconfined = kind.has_cell ? test.pressure() <= 0 : test.stress_ratio() < 0;
  return kind.regime == Regime::kConfinedShear && is_unconfined ? Regime::kCompression : kind.regime;
}

// Its curve may rise or level off for ever.
inline bool is_confined(const v1::JobSpec& job) {
  return job.test().pressure() > 0 || regime_of(job) == Regime::kCompaction;
}

// A standard test that moves its platen steadily, at the solver's own pace.
inline bool is_plain_ramp(const v1::JobSpec& job) {
  const v1::Test& test = job.test();
  return test.has_displacement() && test.history().empty() && test.stages().empty() && !job.solver().has_steps() &&
         job.solver().mode() != v1::Solver::MODE_DYNAMIC;
}

// By its own key, or else by its preset.
inline v1::Material::Law law_of(const v1::JobSpec& job) {
  if (job.material().law() != v1::Material::LAW_UNSPECIFIED) return job.material().law();
  const v1::JobSpec* preset = find_preset(job.preset());
  return preset != nullptr ? preset->material().law() : v1::Material::LAW_CONCRETE;
}

inline bool is_rock(const v1::JobSpec& job) { return law_of(job) == v1::Material::LAW_GRANULAR_ROCK; }
// It has the keys of LDPM, and not those of the struts.
inline bool has_facet_law(const v1::JobSpec& job) { return is_rock(job) || law_of(job) == v1::Material::LAW_CONCRETE; }

inline bool is_reinforced(const v1::JobSpec& job) { return !job.fibres().empty() || !job.bars().empty(); }

}  // namespace ldpm
