#pragma once

#include "core/base/summary.h"
#include "core/job/report/test_record.h"
#include "spec/messages.h"

namespace ldpm {

// What a lab would report for the job's kind of test.
Summary lab_figures(const v1::JobSpec& job, const TestRecord& record);

}  // namespace ldpm
