#include "core/models/common/estimate.h"

#include <algorithm>
#include <cmath>

#include "core/models/common/step_estimate.h"
#include "core/output/view_file.h"

namespace ldpm {
namespace {

// All are measured on the examples.
constexpr double kSmallFilesBytes = 10e3;  // the summary, the job and the plots
constexpr double kBytesPerRow = 180;
constexpr double kBytesPerGaugeAndRow = 13;
constexpr double kMeshTableBytesPerNode = 120;
constexpr double kMeshGridBytesPerNode = 70;
constexpr double kMeshGridBytesPerTriangle = 23;
// In one snapshot.
constexpr double kBytesPerNode = 110;
constexpr double kBytesPerElasticTet = 50;
constexpr double kBytesPerLine = 100;
constexpr double kCellBytesPerTriangle = 39;
constexpr double kCrackBytesPerTriangle = 52;
constexpr double kViewBytesPerTriangle = 32;

// The share of the facets that a snapshot holds, which depends on how widely the test spreads its damage.
double saved_share(const Needs& needs, const CompiledJob& job) {
  constexpr double kCrushed = 0.75;
  constexpr double kSplit = 0.35;
  constexpr double kManyCracks = 0.12;
  constexpr double kOneCrack = 1.3;  // over the number of facets along a side
  const CrackThresholds& least = job.snapshots.thresholds;
  if (least.opening == 0 || least.compaction == 0) return 1;
  if (job.is_elastic) return 0;
  // A higher threshold than the usual one passes fewer facets.
  const auto passing = [](double usual, double given) { return std::min(1.0, std::sqrt(usual / given)); };
  const double open = passing(CrackThresholds().opening, least.opening);
  switch (job.test.kind->spread) {
    case Spread::kCompacted:
      return kCrushed * passing(CrackThresholds().compaction, least.compaction);
    case Spread::kCrushed:
      return kCrushed * open;
    case Spread::kSplit:
      return kSplit * open;
    case Spread::kManyCracks:
      return kManyCracks * open;
    default:
      const bool spreads_cracks = needs.lines > 0 && job.test.kind->spread != Spread::kAroundBar;
      return open * (spreads_cracks ? kManyCracks : kOneCrack / std::cbrt(std::max(1.0, needs.facets)));
  }
}

// There and back, in mm. What a load or a pressure will cause is not known, and counts as none.
double travel_of(const StageSpec& stage) {
  double most = 0;
  for (const ActionSpec& action : stage.actions) {
    double multiples = action.history.empty() ? 1 : 0;
    double last = 0;
    for (const double multiple : action.history) multiples += std::abs(multiple - std::exchange(last, multiple));
    if (action.sets(ActionSpec::Quantity::kDisplacement))
      most = std::max(most, std::abs(action.target) * multiples * action.cycles);
  }
  return most;
}

double snapshot_count(const Needs& needs, const CompiledJob& job) {
  constexpr double kPeakAndEnd = 2;
  const SnapshotSettings& snapshots = job.snapshots;
  if (!snapshots.enabled) return 0;
  double travel = 0;
  for (const StageSpec& stage : likely_stages(job.test)) travel += travel_of(stage);
  const double measure = snapshots.measure == SnapshotSettings::Measure::kTime     ? needs.duration
                         : snapshots.measure == SnapshotSettings::Measure::kTravel ? travel
                                                                                   : 1;
  const double intervals = snapshots.interval ? measure / *snapshots.interval : 0;
  return kPeakAndEnd + std::min({intervals, needs.rows, static_cast<double>(kMaxIntervalSnapshots)});
}

}  // namespace

double estimated_result_bytes(const Needs& needs, const SpecimenPreview& specimen, const CompiledJob& job) {
  const double triangles = needs.facets * needs.triangles_per_facet;
  if (job.is_mesh_only) {
    const double grids = kMeshGridBytesPerNode * needs.nodes + kMeshGridBytesPerTriangle * triangles;
    return kSmallFilesBytes + kMeshTableBytesPerNode * needs.nodes + (job.snapshots.enabled ? grids : 0);
  }
  const double saved = saved_share(needs, job) * triangles;
  const double viewed = std::min(saved, 2.0 * ViewFile::kMaxFacets);
  const double snapshot = kBytesPerNode * needs.nodes + kBytesPerElasticTet * specimen.elastic_tets +
                          kBytesPerLine * needs.lines + kCrackBytesPerTriangle * saved +
                          kViewBytesPerTriangle * viewed +
                          (job.snapshots.cells ? kCellBytesPerTriangle * triangles : 0);
  const double row = kBytesPerRow + kBytesPerGaugeAndRow * static_cast<double>(job.test.own.gauges.size());
  return kSmallFilesBytes + row * needs.rows + snapshot * snapshot_count(needs, job);
}

}  // namespace ldpm
