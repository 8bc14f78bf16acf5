#pragma once

#include <functional>

#include "server/scheduler/scheduler.h"

namespace ldpm {

enum class StepResult { kAdvanced, kLostRunsQueued, kRunsStayLost };

// Takes a fit whose runs have all ended one step further: it queues more runs, or ends the fit. Runs that a full
// disk failed are queued again first, if `may_rerun`. `confirm` throws to stop the step. A step that throws has changed
// nothing.
StepResult step_fit(const v1::Fit& head, const User& owner, bool may_rerun, const std::function<void()>& confirm,
                    const DataFolder& data, Store& store, const ServerOptions& options);

}  // namespace ldpm
