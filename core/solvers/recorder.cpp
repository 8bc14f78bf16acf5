#include "core/solvers/recorder.h"

namespace ldpm {

Recorder::Recorder(std::span<const Gauge> gauges) : gauges_(gauges), zeros_(gauges.size()) {}

void Recorder::begin_stage(std::size_t stage, const Readings& readings) {
  stage_ = stage;
  for (std::size_t i = 0; i < gauges_.size(); ++i) {
    if (gauges_[i].first_stage == stage && gauges_[i].source == Gauge::Source::kDisplacements)
      zeros_[i] = read(i, readings);
  }
}

double Recorder::read(std::size_t gauge, const Readings& readings) const {
  if (stage_ < gauges_[gauge].first_stage) return 0;
  return dot(gauges_[gauge].pattern, readings[static_cast<std::size_t>(gauges_[gauge].source)]) - zeros_[gauge];
}

void Recorder::read(const Readings& readings, std::span<double> values) const {
  for (std::size_t i = 0; i < gauges_.size(); ++i) values[i] = read(i, readings);
}

}  // namespace ldpm
