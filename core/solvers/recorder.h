#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/loading/loading.h"
#include "core/mechanics/energies.h"

namespace ldpm {

// A row of the curve.
struct Row {
  double time = 0;  // s
  std::size_t stage = 0;
  std::vector<double> gauges;
  Energies energies;
  bool collapsed = false;  // under load control; it is the last row

  template <class Archive>
  void serialize(Archive& archive) {
    archive(time, stage, gauges, energies, collapsed);
  }
};

// What gauges read from, in the order of Gauge::Source.
using Readings = std::array<std::span<const double>, 4>;

// Reads the gauges, and averages them over the steps of a row, which takes the ringing out of a quasi-static curve.
class Recorder {
 public:
  explicit Recorder(std::span<const Gauge> gauges);

  void begin_stage(std::size_t stage, const Readings& readings);
  void sample(const Readings& readings);
  // At rest, motions are given as they are, so that the row shows exactly where a ramp has ended.
  void end_row(const Readings& readings, bool at_rest, std::span<double> values);

  template <class Archive>
  void serialize(Archive& archive) {
    archive(zeros_, sums_, samples_, stage_);
  }

 private:
  double read(std::size_t gauge, const Readings& readings) const;

  std::span<const Gauge> gauges_;
  std::vector<double> zeros_;
  std::vector<double> sums_;
  std::uint64_t samples_ = 0;
  std::size_t stage_ = 0;
};

}  // namespace ldpm
