#pragma once

#include <span>

#include "core/elements/facets/facet_fields.h"
#include "core/mechanics/field_sink.h"
#include "core/output/summary.h"

namespace ldpm {

enum class Moment { kNow, kPeak };

// What a solver's state looks like. Each kind of model has its own.
class Scenes {
 public:
  virtual ~Scenes() = default;

  // Remembers the present as the peak.
  virtual void keep_peak() = 0;

  // In the numbering of the Loading.
  virtual std::span<const double> displacements(Moment moment) const = 0;
  virtual Patch particles(Moment moment) = 0;
  virtual void stream_cracks(Moment moment, const CrackThresholds& thresholds, const PatchSink& sink) = 0;
  virtual void stream_cells(Moment moment, const PatchSink& sink) = 0;

  // The size of the model and the solver's own figures, for the summary.
  virtual Summary figures() const = 0;
  virtual std::vector<std::string> warnings() const { return {}; }
};

}  // namespace ldpm
