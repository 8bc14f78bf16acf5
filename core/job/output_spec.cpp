#include "core/job/output_spec.h"

#include "ldpm/v1/job.pb.h"
#include "spec/keys.h"

namespace ldpm {

void resolve_output(v1::JobSpec& job) {
  v1::Output& output = *job.mutable_output();
  if (!output.has_snapshots()) output.set_snapshots(true);
  if (output.mesh_only()) return;
  Keys(job, "").need({"test"}, "add a [test] table, or use `ldpm mesh` for the mesostructure alone");

  const Keys keys(output, "output");
  keys.not_both("snapshot_count", "displacement_interval");
  keys.not_both("snapshot_count", "time_interval");
  keys.not_both("displacement_interval", "time_interval");
  if (!output.has_min_opening()) output.set_min_opening(CrackThresholds().opening);
  if (!output.has_min_compaction()) output.set_min_compaction(CrackThresholds().compaction);
}

SnapshotSettings snapshot_settings(const v1::JobSpec& resolved) {
  const v1::Output& output = resolved.output();
  SnapshotSettings settings{.enabled = output.snapshots(),
                            .thresholds = {output.min_opening(), output.min_compaction()},
                            .cells = output.cells()};
  if (output.has_snapshot_count()) {
    settings.interval = 1.0 / output.snapshot_count();
  } else if (output.has_displacement_interval()) {
    settings.measure = SnapshotSettings::Measure::kTravel;
    settings.interval = output.displacement_interval();
  } else if (output.has_time_interval()) {
    settings.measure = SnapshotSettings::Measure::kTime;
    settings.interval = output.time_interval();
  }
  return settings;
}

}  // namespace ldpm
