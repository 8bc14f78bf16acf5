#include "core/models/common/result_size.h"

#include <algorithm>
#include <cmath>

#include "core/loading/rig/stage_spec.h"
#include "core/models/common/step_estimate.h"
#include "core/output/snapshots.h"
#include "core/output/view_file.h"
#include "ldpm/v1/job.pb.h"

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

// A facet of a Voronoi cell is a polygon; any other is one triangle.
double triangles_of(const Needs& needs, const v1::JobSpec& job) {
  constexpr double kTrianglesPerPolygon = 10;
  return needs.facets * (job.material().law() == v1::Material::LAW_VORONOI_DAMAGE ? kTrianglesPerPolygon : 1);
}

// The share of the facets that a snapshot holds, which depends on how widely the test spreads its damage.
double saved_share(const Needs& needs, const v1::JobSpec& job) {
  constexpr double kCrushed = 0.75;
  constexpr double kSplit = 0.35;
  constexpr double kManyCracks = 0.12;
  constexpr double kOneCrack = 1.3;  // over the number of facets along a side
  const v1::Output& output = job.output();
  if (output.min_opening() == 0 || output.min_compaction() == 0) return 1;
  if (job.solver().elastic()) return 0;
  // A higher threshold than the usual one passes fewer facets.
  const auto passing = [](double usual, double given) { return std::min(1.0, std::sqrt(usual / given)); };
  const double open = passing(CrackThresholds().opening, output.min_opening());
  switch (job.test().kind()) {
    case v1::Test::KIND_HYDROSTATIC:
    case v1::Test::KIND_UNIAXIAL_STRAIN:
    case v1::Test::KIND_TRIAXIAL:
      return kCrushed * passing(CrackThresholds().compaction, output.min_compaction());
    case v1::Test::KIND_COMPRESSION:
    case v1::Test::KIND_BIAXIAL:
      return kCrushed * open;
    case v1::Test::KIND_SPLITTING:
      return kSplit * open;
    case v1::Test::KIND_CUSTOM:
      return kManyCracks * open;
    default:
      const bool spreads_cracks = needs.lines > 0 && job.test().kind() != v1::Test::KIND_PULL_OUT;
      return open * (spreads_cracks ? kManyCracks : kOneCrack / std::cbrt(std::max(1.0, needs.facets)));
  }
}

// There and back, in mm. What a load or a pressure will cause is not known, and counts as none.
double travel_of(const v1::Stage& stage) {
  double most = 0;
  for (const v1::Action& action : stage.actions()) {
    double multiples = action.history().empty() ? 1 : 0;
    double last = 0;
    for (const double multiple : action.history()) multiples += std::abs(multiple - std::exchange(last, multiple));
    most = std::max(most, std::abs(action.displacement()) * multiples * std::max(1U, action.cycles()));
  }
  return most;
}

// A static run counts its stages as seconds.
double seconds_of(const Needs& needs, const v1::JobSpec& job) {
  constexpr double kQuasiStaticSecondsPerStep = 1e-6;
  const std::vector<v1::Stage> stages = stages_of(job.test());
  if (job.material().law() == v1::Material::LAW_VORONOI_DAMAGE) return static_cast<double>(stages.size());
  if (job.solver().mode() != v1::Solver::MODE_DYNAMIC) return kQuasiStaticSecondsPerStep * needs.steps;
  double seconds = 0;
  for (const v1::Stage& stage : stages) seconds += duration_of(stage);
  return seconds;
}

double snapshot_count(const Needs& needs, const v1::JobSpec& job) {
  constexpr double kPeakAndEnd = 2;
  const v1::Output& output = job.output();
  if (!output.snapshots()) return 0;
  double intervals = output.snapshot_count();
  if (output.has_time_interval()) intervals = seconds_of(needs, job) / output.time_interval();
  if (output.has_displacement_interval()) {
    for (const v1::Stage& stage : stages_of(job.test())) intervals += travel_of(stage) / output.displacement_interval();
  }
  return kPeakAndEnd + std::min({intervals, needs.rows, static_cast<double>(kMaxIntervalSnapshots)});
}

}  // namespace

double estimated_result_bytes(const Needs& needs, const SpecimenPreview& specimen, const v1::JobSpec& job) {
  const double triangles = triangles_of(needs, job);
  if (job.output().mesh_only()) {
    const double grids = kMeshGridBytesPerNode * needs.nodes + kMeshGridBytesPerTriangle * triangles;
    return kSmallFilesBytes + kMeshTableBytesPerNode * needs.nodes + (job.output().snapshots() ? grids : 0);
  }
  const double saved = saved_share(needs, job) * triangles;
  const double viewed = std::min(saved, 2.0 * ViewFile::kMaxFacets);
  const double snapshot = kBytesPerNode * needs.nodes + kBytesPerElasticTet * specimen.elastic_tets +
                          kBytesPerLine * needs.lines + kCrackBytesPerTriangle * saved +
                          kViewBytesPerTriangle * viewed +
                          (job.output().cells() ? kCellBytesPerTriangle * triangles : 0);
  const double row = kBytesPerRow + kBytesPerGaugeAndRow * job.test().gauges_size();
  return kSmallFilesBytes + row * needs.rows + snapshot * snapshot_count(needs, job);
}

}  // namespace ldpm
