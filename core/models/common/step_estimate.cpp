#include "core/models/common/step_estimate.h"

#include <algorithm>

#include "core/loading/rig/stage_spec.h"
#include "core/loading/standard_tests/standard_tests.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {
namespace {

std::vector<v1::Stage> stages_of(const v1::Test& test) {
  std::vector<v1::Stage> stages(test.stages().begin(), test.stages().end());
  if (!stages.empty()) return stages;
  stages.resize(has_preload(test) ? 2 : 1);
  for (v1::Stage& stage : stages) stage.set_duration(test.duration());
  *stages.back().add_actions() = main_action(test);
  return stages;
}

double ramps_of(const v1::Action& action) {
  return std::max(1, action.history_size()) * std::max(1.0, static_cast<double>(action.cycles()));
}

double ramps_of(const v1::Stage& stage) {
  double ramps = 1;
  for (const v1::Action& action : stage.actions()) ramps += ramps_of(action) - 1;
  return ramps;
}

// The pace takes a number of the specimen's periods that grows with the logarithm of the travel.
double periods_of(const v1::Stage& stage, double cracking_travel) {
  constexpr double kPeriodsPerUnit = 8;
  double units = 1;
  for (const v1::Action& action : stage.actions()) {
    const double reach = action.has_displacement() ? std::log1p(std::abs(action.displacement()) / cracking_travel) : 2;
    units = std::max(units, reach + 1 + 0.6 * (ramps_of(action) - 1));
  }
  return kPeriodsPerUnit * units;
}

// The pace slows where a specimen fails abruptly, and some tests do so more than others.
double abruptness_of(v1::Test::Kind kind) {
  switch (kind) {
    case v1::Test::KIND_SPLITTING:
      return 2;
    case v1::Test::KIND_THREE_POINT_BENDING:
    case v1::Test::KIND_FOUR_POINT_BENDING:
    case v1::Test::KIND_SEMI_CIRCULAR_BEND:
    case v1::Test::KIND_TENSION_SHEAR:
      return 1.35;
    case v1::Test::KIND_TENSION:
    case v1::Test::KIND_CUSTOM:
      return 0.9;
    default:
      return 0.58;
  }
}

}  // namespace

double estimated_steps(const v1::JobSpec& job, const SpecimenPreview& specimen) {
  if (job.output().mesh_only()) return 0;
  if (job.solver().has_steps()) {
    const bool is_dynamic = job.solver().mode() == v1::Solver::MODE_DYNAMIC;
    return std::max(static_cast<double>(job.solver().steps()), is_dynamic ? 1 : ramp_count(job));
  }
  const v1::Material& material = job.material();
  const Vec3& extent = specimen.extent;
  const double spacing = std::cbrt(extent.x * extent.y * extent.z / specimen.size.nodes);
  const double crossing_time = spacing / std::sqrt(material.normal_modulus() / (material.density() * 1e-12));

  // A beam is as slow as a bar that is longer by its slenderness.
  const double length = is_beam(job.test()) ? extent.x * extent.x / (3 * extent.z) : extent.z;
  const double cracking_travel = length * material.tensile_strength() / material.normal_modulus();
  double steps = 0;
  for (const v1::Stage& stage : stages_of(job.test())) {
    steps += job.solver().mode() == v1::Solver::MODE_DYNAMIC
                 ? duration_of(stage) / (0.6 * crossing_time)
                 : 7 * abruptness_of(job.test().kind()) * length / spacing * periods_of(stage, cracking_travel);
  }
  return std::min(1e15, steps * std::sqrt(std::max(1.0, material.densification_ratio())) / job.solver().step_factor());
}

double ramp_count(const v1::JobSpec& job) {
  double ramps = 0;
  for (const v1::Stage& stage : stages_of(job.test())) ramps += ramps_of(stage);
  return ramps;
}

// As Clock and Pace choose them.
double estimated_rows(const v1::JobSpec& job, const SpecimenPreview& specimen) {
  const v1::Solver& solver = job.solver();
  const double steps = estimated_steps(job, specimen);
  if (solver.mode() == v1::Solver::MODE_DYNAMIC) {
    double duration = 0;
    for (const v1::Stage& stage : stages_of(job.test())) duration += duration_of(stage);
    return std::min(steps, solver.has_sample_interval() ? duration / solver.sample_interval() : 2000);
  }
  const double ramps = ramp_count(job);
  return std::min(steps, solver.has_steps() ? ramps * std::clamp(steps / ramps / 8, 40.0, 400.0) : 200 + 30 * ramps);
}

}  // namespace ldpm
