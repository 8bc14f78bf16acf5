#pragma once

#include <filesystem>
#include <optional>

#include "core/output/snapshot_index.h"
#include "core/solvers/driver.h"

namespace ldpm {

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
  std::vector<std::string> parts;  // of each snapshot

  template <class Archive>
  void serialize(Archive& archive) {
    archive(written, intervals_passed, travel, last_displacement, reached_limit, peak, peak_displacements, parts);
  }
};

// Decides when to take a snapshot, and writes it into the results folder.
class Snapshots {
 public:
  Snapshots(const Model& model, Driver& driver, const SnapshotSettings& settings, std::filesystem::path results);

  // Call it whenever the driver has a new row.
  void observe();
  // Writes the peak and the end.
  void finish();

  Notices notices() const;
  SnapshotState& state() { return state_; }

 private:
  Snapshot label(std::string name) const;
  bool interval_has_passed();
  void write(const Snapshot& snapshot, Moment moment);
  void write_grids(const std::string& name, Moment moment);

  const Model& model_;
  Driver& driver_;
  const SnapshotSettings settings_;
  const std::filesystem::path results_;
  std::vector<Triangle> skin_;  // made at the first snapshot
  SnapshotState state_;
};

}  // namespace ldpm
