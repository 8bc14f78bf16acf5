#pragma once

#include "common/results/notices.h"
#include "core/standard_tests/test_record.h"

namespace ldpm {

// Real cracks grow under a steady load, and ldpm's do not. It is for a job that ages.
Notices sustained_tension_doubts(const TestRecord& record);

}  // namespace ldpm
