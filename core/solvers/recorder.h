#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/loading/loading.h"
#include "core/mechanics/energies.h"

namespace ldpm {

// The share of the travel so far that the error of a row is the mean over.
inline constexpr double kErrorWindow = 0.05;

// A row of the curve.
struct Row {
  double time = 0;  // s
  std::size_t stage = 0;
  std::vector<double> gauges;
  Energies energies;
  double error = 0;        // that inertia puts into the load of a quasi-static run, over the peak so far
  bool collapsed = false;  // under load control; it is the last row

  template <class Archive>
  void serialize(Archive& archive) {
    archive(time, stage, gauges, energies, error, collapsed);
  }
};

using ChannelSource = std::function<std::span<const double>(GaugeChannel)>;

// Reads the gauges, each from its own zero.
class Recorder {
 public:
  Recorder(std::span<const Gauge> gauges, ChannelSource readings);

  void begin_stage(std::size_t stage);
  void read(std::span<double> values) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(zeros_, stage_);
  }

 private:
  double read(std::size_t gauge) const;

  std::span<const Gauge> gauges_;
  ChannelSource readings_;
  std::vector<double> zeros_;
  std::size_t stage_ = 0;
};

}  // namespace ldpm
