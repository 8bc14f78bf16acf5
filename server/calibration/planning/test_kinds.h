#pragma once

#include "core/compile/tables.h"

namespace ldpm {

Regime regime_of(const v1::JobSpec& job);

// Its curve may rise or level off for ever.
bool is_confined(const v1::JobSpec& job);

// A standard test that moves its platen steadily, at the solver's own pace.
bool is_plain_ramp(const v1::JobSpec& job);

// By its own key, or else by its preset.
v1::Material::Law law_of(const v1::JobSpec& job);
inline bool is_rock(const v1::JobSpec& job) { return law_of(job) == v1::Material::LAW_GRANULAR_ROCK; }
// It has the keys of LDPM, and not those of the struts.
inline bool has_facet_law(const v1::JobSpec& job) { return is_rock(job) || law_of(job) == v1::Material::LAW_CONCRETE; }

inline bool is_reinforced(const v1::JobSpec& job) { return !job.fibres().empty() || !job.bars().empty(); }

}  // namespace ldpm
