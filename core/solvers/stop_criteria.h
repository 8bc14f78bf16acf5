#pragma once

#include "core/solvers/recorder.h"

namespace ldpm {

bool is_past_mark(const StopCondition& until, std::span<const double> gauges);

// Follows the rows of a stage, to tell when it should end early.
class StopCriteria {
 public:
  // `pushes_load` says that a quasi-static stage changes a load that is under load control.
  void begin_stage(const Row& last, bool pushes_load);

  bool meets(const StopCondition& until, const Row& row);
  // Whether the specimen has given way under a load that it cannot carry, and is now only being accelerated.
  bool has_collapsed(const Row& row);

  template <class Archive>
  void serialize(Archive& archive) {
    archive(start_, peak_load_, rows_, pushes_load_);
  }

 private:
  Energies start_;
  double peak_load_ = 0;
  std::uint64_t rows_ = 0;
  bool pushes_load_ = false;
};

}  // namespace ldpm
