#include "core/solvers/recorder.h"

#include "core/loading/gauges/crack_spans.h"

namespace ldpm {

Recorder::Recorder(std::span<const Gauge> gauges, ChannelSource readings)
    : gauges_(gauges), readings_(std::move(readings)), zeros_(gauges.size()) {}

void Recorder::begin_stage(std::size_t stage) {
  stage_ = stage;
  for (std::size_t i = 0; i < gauges_.size(); ++i) {
    if (gauges_[i].first_stage == stage && gauges_[i].channel == kDisplacementChannel) zeros_[i] = read(i);
  }
}

double Recorder::read(std::size_t gauge) const {
  if (stage_ < gauges_[gauge].first_stage) return 0;
  if (gauges_[gauge].channel == kCrackWidthChannel) {
    const std::span<const double> displacements = readings_(kDisplacementChannel);
    WidestSpans widest;
    for (const Pattern& span : gauges_[gauge].spans) widest.add(dot(span, displacements));
    return widest.width();
  }
  return dot(gauges_[gauge].pattern, readings_(gauges_[gauge].channel)) - zeros_[gauge];
}

void Recorder::read(std::span<double> values) const {
  for (std::size_t i = 0; i < gauges_.size(); ++i) values[i] = read(i);
}

}  // namespace ldpm
