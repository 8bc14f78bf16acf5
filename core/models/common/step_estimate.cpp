#include "core/models/common/step_estimate.h"

#include <algorithm>

#include "core/base/elasticity.h"
#include "core/loading/rig/stage_spec.h"
#include "core/loading/standard_tests/standard_tests.h"
#include "core/models/common/local_materials.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {
namespace {

double ramps_of(const v1::Action& action) {
  return std::max(1, action.history_size()) * std::max(1.0, static_cast<double>(action.cycles()));
}

double ramps_of(const v1::Stage& stage) {
  double ramps = 1;
  for (const v1::Action& action : stage.actions()) ramps += ramps_of(action) - 1;
  return ramps;
}

// The pace takes steps in proportion to the logarithm of the travel, and more while the specimen softens.
double quasi_static_steps(const v1::Stage& stage, double length, double cracking_travel, double softening_steps) {
  constexpr double kStepsPerRamp = 150;
  double reach = 0;
  for (const v1::Action& action : stage.actions()) {
    const double travel = std::abs(action.displacement() + length * action.strain());
    reach = std::max(reach, action.has_displacement() || action.has_strain() ? travel / cracking_travel : 2);
  }
  return kStepsPerRamp * (ramps_of(stage) + std::log1p(reach)) +
         softening_steps * std::clamp(reach / 4 - 0.5, 0.0, 1.0);
}

// A specimen that is crushed with nothing around it fails in many small jumps, which slow the pace most. So does one
// that is reinforced, and cracks again and again.
double softening_steps_of(const v1::JobSpec& job) {
  const v1::Test& test = job.test();
  if (test.kind() == v1::Test::KIND_UNIAXIAL_STRAIN) return 0;
  if (test.pressure() > 0) return 900;
  if (test.kind() == v1::Test::KIND_COMPRESSION || test.kind() == v1::Test::KIND_BIAXIAL) return 2400;
  return job.bars().empty() && job.fibres().empty() ? 1500 : 6000;
}

// In mm/s.
double highest_wave_speed(v1::JobSpec job) {
  const v1::Material& base = job.material();
  double most = base.normal_modulus() / base.density();
  for (const v1::Material* local : local_materials(job)) {
    if (local == nullptr) continue;
    most = std::max(most, (local->has_normal_modulus() ? *local : base).normal_modulus() /
                              (local->has_density() ? *local : base).density());
  }
  return std::sqrt(most / kTonnesPerCubicMillimetre);
}

}  // namespace

std::vector<v1::Stage> stages_of(const v1::Test& test) {
  std::vector<v1::Stage> stages(test.stages().begin(), test.stages().end());
  if (!stages.empty()) return stages;
  stages.resize(has_preload(test) ? 2 : 1);
  for (v1::Stage& stage : stages) stage.set_duration(test.duration());
  *stages.back().add_actions() = main_action(test);
  return stages;
}

double estimated_steps(const v1::JobSpec& job, const SpecimenPreview& specimen) {
  if (job.output().mesh_only()) return 0;
  if (job.solver().has_steps()) {
    const bool is_dynamic = job.solver().mode() == v1::Solver::MODE_DYNAMIC;
    return std::max(static_cast<double>(job.solver().steps()), is_dynamic ? 1 : ramp_count(job));
  }
  const v1::Material& material = job.material();
  const Vec3& extent = specimen.extent;
  const double spacing = std::cbrt(extent.x * extent.y * extent.z / specimen.size.nodes);
  const double crossing_time = spacing / highest_wave_speed(job);

  // A beam bends as far as a bar stretches that is longer by its slenderness.
  const double length = is_beam(job.test()) ? extent.x * extent.x / (6 * extent.z) : extent.z;
  const double cracking_travel =
      job.solver().elastic() ? HUGE_VAL : length * material.tensile_strength() / material.normal_modulus();
  const double time_step =
      0.6 * crossing_time * job.solver().step_factor() / std::sqrt(std::max(1.0, material.densification_ratio()));
  double steps = 0;
  for (const v1::Stage& stage : stages_of(job.test())) {
    steps += job.solver().mode() == v1::Solver::MODE_DYNAMIC
                 ? duration_of(stage) / time_step
                 : quasi_static_steps(stage, length, cracking_travel, softening_steps_of(job)) /
                       std::sqrt(tolerance_of(job));
  }
  return std::min(1e15, steps);
}

double tolerance_of(const v1::JobSpec& job) {
  const v1::Solver& solver = job.solver();
  return solver.accuracy() == v1::Solver::ACCURACY_DRAFT  ? 4
         : solver.accuracy() == v1::Solver::ACCURACY_FINE ? 0.25
                                                          : 1;
}

double ramp_count(const v1::JobSpec& job) {
  double ramps = 0;
  for (const v1::Stage& stage : stages_of(job.test())) ramps += ramps_of(stage);
  return ramps;
}

// As the solvers choose them.
double estimated_rows(const v1::JobSpec& job, const SpecimenPreview& specimen) {
  const v1::Solver& solver = job.solver();
  const double steps = estimated_steps(job, specimen);
  if (solver.mode() == v1::Solver::MODE_DYNAMIC) {
    double duration = 0;
    for (const v1::Stage& stage : stages_of(job.test())) duration += duration_of(stage);
    return std::min(steps, solver.has_sample_interval() ? duration / solver.sample_interval() : 2000);
  }
  const double ramps = ramp_count(job);
  return std::min(steps, solver.has_steps() ? ramps * std::clamp(steps / ramps / 8, 40.0, 400.0) : steps / 8);
}

}  // namespace ldpm
