#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "core/elements/continuum/overstress.h"
#include "core/output/summary.h"
#include "core/solvers/recorder.h"
#include "spec/messages.h"

namespace ldpm {

struct RunFacts {
  Overstress overstress;
  std::uint64_t steps;
  Summary figures;  // of the model and its solver
  double mesh_seconds;
  double setup_seconds;  // the first part of solve_seconds
  double solve_seconds;
  std::vector<std::string> warnings;  // beside those about the curve
};

// Writes summary.json and curve.svg for the rows so far, and returns the summary's warnings.
std::vector<std::string> write_results(const std::filesystem::path& folder, const v1::JobSpec& job, const Model& model,
                                       std::span<const Row> rows, std::span<const double> displacements,
                                       const RunFacts& facts);

}  // namespace ldpm
