#pragma once

#include "core/output/snapshots.h"
#include "spec/messages.h"

// The [output] table of a job.
namespace ldpm {

void resolve_output(v1::JobSpec& job);

SnapshotSettings snapshot_settings(const v1::JobSpec& resolved);

}  // namespace ldpm
