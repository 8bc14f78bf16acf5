#pragma once

#include <filesystem>
#include <span>

#include "core/base/summary.h"
#include "core/elements/continuum/overstress.h"
#include "core/models/compiled_job.h"
#include "core/output/tear_off.h"

namespace ldpm {

struct RunFacts {
  Overstress overstress;
  TearOff tear_off;
  std::uint64_t steps;
  Summary figures;  // of the solver
  double mesh_seconds;
  double setup_seconds;  // the first part of solve_seconds
  double serial_seconds = 0;
  double solve_seconds;
  Notices notices;  // beside those about the curve
};

// The entries that every summary starts with.
Summary summary_head(const CompiledJob& job);

// Writes summary.json, curve.svg and the files of the cracks for the rows so far, and returns the summary's notices.
Notices write_results(const std::filesystem::path& folder, const CompiledJob& job, const Model& model,
                      std::span<const Row> rows, std::span<const double> displacements, const RunFacts& facts);

}  // namespace ldpm
