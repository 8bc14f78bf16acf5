#pragma once

#include <filesystem>
#include <optional>

#include "core/geometry/tessellation.h"
#include "core/output/crack_fields.h"
#include "core/output/snapshot_index.h"

namespace ldpm {

class ExplicitSolver;

inline constexpr std::size_t kMaxIntervalSnapshots = 500;

struct SnapshotSettings {
  enum class Measure { kProgress, kTravel, kTime };

  bool enabled = true;
  Measure measure = Measure::kProgress;
  std::optional<double> interval;  // of the measure
  CrackThresholds thresholds;
  bool cells = false;
};

// All that the snapshots of a run remember.
struct SnapshotState {
  std::vector<Snapshot> written;
  double intervals_passed = 0;
  double travel = 0;  // mm, there and back
  double last_displacement = 0;
  bool reached_limit = false;

  Snapshot peak;  // with no name before the first row
  std::vector<double> peak_displacements;
  std::vector<std::vector<StressRow>> peak_stresses;  // for each chunk

  template <class Archive>
  void serialize(Archive& archive) {
    archive(written, intervals_passed, travel, last_displacement, reached_limit, peak, peak_displacements,
            peak_stresses);
  }
};

// Decides when to take a snapshot, and writes it into the results folder.
class Snapshots {
 public:
  Snapshots(const Model& model, const SnapshotSettings& settings, std::filesystem::path results);

  // Call it whenever the solver has a new row.
  void observe(const ExplicitSolver& solver);
  // Writes the peak and the end.
  void finish(const ExplicitSolver& solver);

  std::vector<std::string> warnings() const;
  SnapshotState& state() { return state_; }

 private:
  void keep_peak(const ExplicitSolver& solver);
  bool interval_has_passed(const ExplicitSolver& solver);
  void write(const Snapshot& snapshot, const Deformation& deformation);
  void write_grids(const std::string& name, const Deformation& deformation);

  const Model& model_;
  const SnapshotSettings settings_;
  const std::filesystem::path results_;
  std::vector<std::string> parts_ = {"particles", "cracks"};
  std::vector<Cell> cells_;  // made at the first snapshot
  std::vector<Triangle> skin_;
  SnapshotState state_;
};

}  // namespace ldpm
