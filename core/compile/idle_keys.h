#pragma once

#include "common/results/notice.h"
#include "core/loading/rig_spec.h"
#include "spec/messages.h"

namespace ldpm {

// A notice for each key of the test that is allowed, but cannot change the result.
Notices idle_keys(const v1::JobSpec& resolved, const RigSpec& rig);

}  // namespace ldpm
