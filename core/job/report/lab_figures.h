#pragma once

#include <span>

#include "core/base/summary.h"
#include "core/loading/specimen/specimen.h"
#include "core/solvers/recorder.h"
#include "spec/messages.h"

namespace ldpm {

// What a lab would report for the job's kind of test.
Summary lab_figures(const v1::JobSpec& job, const Specimen& specimen, const std::vector<Gauge>& gauges,
                    std::span<const Row> rows, std::size_t peak_row);

}  // namespace ldpm
