#include "core/models/common/step_estimate.h"

#include <algorithm>

namespace ldpm {
namespace {

double ramps_of(const StageSpec& stage) {
  double ramps = 1;
  for (const ActionSpec& action : stage.actions)
    ramps += std::max(1.0, static_cast<double>(action.history.size())) * action.cycles - 1;
  return ramps;
}

// The pace takes steps in proportion to the logarithm of the travel, and more while the specimen softens.
double quasi_static_steps(const StageSpec& stage, double length, double cracking_travel, double softening_steps,
                          double speed_share) {
  using enum ActionSpec::Quantity;
  constexpr double kStepsPerRamp = 150;
  constexpr double kReachOfLoad = 2;  // in travels to the first crack, at which the softening is taken to begin
  constexpr double kReachOfSoftening = 4;
  double reach = 0;
  for (const ActionSpec& action : stage.actions) {
    const double travel = std::abs(action.sets(kStrain) ? length * action.target : action.target);
    reach =
        std::max(reach, action.sets(kDisplacement) || action.sets(kStrain) ? travel / cracking_travel : kReachOfLoad);
  }
  return kStepsPerRamp * (ramps_of(stage) + std::log1p(reach)) / speed_share +
         softening_steps * std::clamp((reach - kReachOfLoad) / kReachOfSoftening, 0.0, 1.0);
}

double softening_steps_of(const CompiledJob& job) {
  constexpr double kConfined = 900;
  constexpr double kPlain = 1500;
  constexpr double kReinforced = 6000;  // It cracks again and again, and each jump slows the pace.
  if (job.test.pressure > 0) return kConfined;
  return job.test.kind->softening_steps.value_or(job.bars.empty() && job.fibres.empty() ? kPlain : kReinforced);
}

double stable_time_step(const CompiledJob& job, const SpecimenPreview& specimen) {
  constexpr double kCourantNumber = 0.6;
  double most = 0;
  for (const MaterialSpec& material : job.materials)
    most = std::max(most, material.elastic.normal_modulus / material.density);
  const Vec3& extent = specimen.extent;
  const double spacing = std::cbrt(extent.x * extent.y * extent.z / specimen.size.nodes);
  const double crossing_time = spacing / std::sqrt(most / kTonnesPerCubicMillimetre);
  constexpr double kShareIfBearing = 0.6;  // for the contact's springs
  const bool bears = job.test.has_platen([](const PlatenSpec& platen) { return platen.contact == Contact::kBearing; });
  return (bears ? kShareIfBearing : 1) * kCourantNumber * crossing_time * job.solver.step_factor /
         std::sqrt(std::max(1.0, job.materials[0].densification_ratio));
}

double chosen_steps(const CompiledJob& job, const SpecimenPreview& specimen) {
  constexpr double kMostSteps = 1e15;  // so that the count fits an integer
  const MaterialSpec& material = job.materials[0];
  const Vec3& extent = specimen.extent;
  // A beam bends as far as a bar stretches that is longer by its slenderness.
  const double length = job.test.kind->on_rollers ? extent.x * extent.x / (6 * extent.z) : extent.z;
  const double cracking_travel =
      job.is_elastic ? HUGE_VAL : length * material.tensile_strength / material.elastic.normal_modulus;
  double steps = 0;
  for (const StageSpec& stage : likely_stages(job.test)) {
    steps += job.solver.dynamic
                 ? stage.duration / stable_time_step(job, specimen)
                 : quasi_static_steps(stage, length, cracking_travel, softening_steps_of(job), job.solver.speed_share) /
                       std::sqrt(job.solver.tolerance);
  }
  return std::min(kMostSteps, steps);
}

}  // namespace

std::vector<StageSpec> likely_stages(const TestSpec& test) {
  std::vector<StageSpec> stages = test.own.stages;
  if (!test.own.has_own_stages && test.has_preload()) stages.push_back({.duration = test.preload_duration});
  if (!test.own.has_own_stages) stages.push_back(test.main);
  if (test.own.has_gravity) stages.insert(stages.begin(), {.duration = stages.empty() ? 0 : stages.front().duration});
  return stages;
}

double ramp_count(const TestSpec& test) {
  double ramps = 0;
  for (const StageSpec& stage : likely_stages(test)) ramps += ramps_of(stage);
  return ramps;
}

RunLength estimated_length(const CompiledJob& job, const SpecimenPreview& specimen) {
  // As the solvers choose them.
  constexpr double kDynamicRows = 2000;
  constexpr double kStepsPerRow = 8;
  constexpr double kFewestRowsPerRamp = 40;
  constexpr double kMostRowsPerRamp = 400;
  constexpr double kNominalTimeStep = 1e-6;  // s
  if (job.is_mesh_only) return {};
  const SolverSettings& solver = job.solver;
  const double ramps = ramp_count(job.test);
  const double steps = solver.steps ? std::max(static_cast<double>(*solver.steps), solver.dynamic ? 1 : ramps)
                                    : chosen_steps(job, specimen);
  if (!solver.dynamic) {
    const double rows_per_ramp = std::clamp(steps / ramps / kStepsPerRow, kFewestRowsPerRamp, kMostRowsPerRamp);
    return {steps, std::min(steps, solver.steps ? ramps * rows_per_ramp : steps / kStepsPerRow),
            kNominalTimeStep * steps};
  }
  double duration = 0;
  for (const StageSpec& stage : likely_stages(job.test)) duration += stage.duration;
  return {steps, std::min(steps, solver.sample_interval ? duration / *solver.sample_interval : kDynamicRows), duration};
}

}  // namespace ldpm
