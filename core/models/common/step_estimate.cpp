#include "core/models/common/step_estimate.h"

#include <algorithm>

#include "core/solvers/ageing/time_steps.h"

namespace ldpm {
namespace {

double ramps_of(const StageSpec& stage) {
  double ramps = 1;
  for (const ActionSpec& action : stage.actions)
    ramps += std::max(1.0, static_cast<double>(action.history.size())) * action.cycles - 1;
  return ramps;
}

// When the specimen starts to crack.
struct FirstCrack {
  double length;  // over which a strain gives a travel, mm
  double travel;  // mm
  double load;    // N
};

FirstCrack first_crack_of(const CompiledJob& job, const Vec3& extent) {
  constexpr double kSlender = 3;      // length over depth, from which a custom test is taken for bending
  constexpr double kLoadShare = 0.7;  // of the facets' strength, at which the first of them crack
  const MaterialSpec& material = job.materials[0];
  const bool bends = job.test.kind->bends() || (job.test.kind->is_custom() && extent.x > kSlender * extent.z);
  // A beam bends as far as a bar stretches that is longer by its slenderness.
  const double length = job.test.kind->on_rollers ? extent.x * extent.x / (6 * extent.z) : extent.z;
  if (job.is_elastic) return {length, HUGE_VAL, HUGE_VAL};
  const double section = extent.x * extent.y * extent.z / std::max({extent.x, extent.y, extent.z});
  const double area = bends                  ? 2 * extent.y * extent.z * extent.z / (3 * extent.x)
                      : job.test.kind->bears ? extent.x * extent.y
                                             : section;
  return {length, length * material.tensile_strength / material.elastic.normal_modulus,
          kLoadShare * material.tensile_strength * area};
}

// How far the stage goes, in travels to the first crack.
double reach_of(const StageSpec& stage, const FirstCrack& crack) {
  using enum ActionSpec::Quantity;
  constexpr double kReachOfPressure = 2;
  constexpr double kCrackedCompliance = 3;  // over that before
  double reach = 0;
  for (const ActionSpec& action : stage.actions) {
    const double target = std::abs(action.target);
    const double loads = target / crack.load;
    reach = std::max(reach, action.sets(kDisplacement) ? target / crack.travel
                            : action.sets(kStrain)     ? crack.length * target / crack.travel
                            : action.sets(kLoad)       ? loads + (kCrackedCompliance - 1) * std::max(0.0, loads - 1)
                                                       : kReachOfPressure);
  }
  return reach;
}

// The pace takes steps in proportion to the logarithm of the travel, and more while the specimen softens.
double quasi_static_steps(const CompiledJob& job, const StageSpec& stage, double reach) {
  constexpr double kStepsPerRamp = 150;
  constexpr double kConfined = 900;
  constexpr double kPlain = 1500;
  constexpr double kReinforced = 4500;  // It cracks again and again.
  // In travels to the first crack.
  constexpr double kElasticReach = 2;
  constexpr double kReachOfSoftening = 4;
  constexpr double kReachOfCracking = 10;
  const bool is_reinforced = job.solver.is_reinforced;
  const double softening =
      job.test.pressure > 0 ? kConfined : job.test.kind->softening_steps.value_or(is_reinforced ? kReinforced : kPlain);
  // A specimen that is led by its load cannot soften, and the pace does not wait for its jumps.
  const auto sets_load = [](const ActionSpec& action) { return action.sets(ActionSpec::Quantity::kLoad); };
  const double share =
      std::ranges::all_of(stage.actions, sets_load)
          ? 0
          : std::clamp((reach - kElasticReach) / (is_reinforced ? kReachOfCracking : kReachOfSoftening), 0.0, 1.0);
  // A plain specimen takes most of them after its peak.
  constexpr double kShareToPeak = 0.3;
  const double fall = is_reinforced ? 1 : 1 - stage.until.condition.load_fallen_to.value_or(0);
  return kStepsPerRamp * (ramps_of(stage) + std::log1p(reach)) / job.solver.speed_share +
         softening * share * std::min(1.0, kShareToPeak + 2 * fall);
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

double time_step_count(const CompiledJob& job, const StageSpec& stage) {
  double decades = std::log10(std::max(100.0, stage.duration / kSecondsPerDay / kFirstTimeStep));
  if (!stage.actions.empty()) decades += kActionDecades * ramps_of(stage);
  for (const ExposureSpec& exposure : job.test.own.exposures)
    decades += kWeatherDecades * static_cast<double>(std::max(exposure.climate.humidity.times.size(),
                                                              exposure.climate.temperature.times.size()));
  return decades * job.ageing.value().steps_per_decade;
}

double chosen_steps(const CompiledJob& job, const SpecimenPreview& specimen) {
  constexpr double kMostSteps = 1e15;  // so that the count fits an integer
  const FirstCrack crack = first_crack_of(job, specimen.extent);
  double steps = 0;
  for (const StageSpec& stage : likely_stages(job.test)) {
    constexpr double kStepsPerTimeStep = 50;  // with what the fields cost
    if (job.ageing && stage.duration > 0) {
      steps += kStepsPerTimeStep * time_step_count(job, stage);
      continue;
    }
    steps += job.solver.dynamic
                 ? stage.duration / stable_time_step(job, specimen)
                 : quasi_static_steps(job, stage, reach_of(stage, crack)) / std::sqrt(job.solver.tolerance);
  }
  return std::min(kMostSteps, steps);
}

}  // namespace

std::vector<StageSpec> likely_stages(const TestSpec& test) {
  std::vector<StageSpec> stages = test.own.stages;
  if (!test.own.has_own_stages && test.has_preload()) stages.push_back({.duration = test.preload_duration});
  if (!test.own.has_own_stages) stages.push_back(test.main);
  if (!test.own.has_own_stages && test.kind->holds)
    stages.push_back({.duration = std::exchange(stages.back().duration, 0)});
  if (test.own.has_gravity)
    stages.insert(stages.begin(), {.duration = stages.empty() || test.own.ages ? 0 : stages.front().duration});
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
  double duration = 0;
  for (const StageSpec& stage : likely_stages(job.test)) duration += stage.duration;
  if (!solver.dynamic) {
    const double rows_per_ramp = std::clamp(steps / ramps / kStepsPerRow, kFewestRowsPerRamp, kMostRowsPerRamp);
    return {steps, std::min(steps, solver.steps ? ramps * rows_per_ramp : steps / kStepsPerRow),
            job.ageing ? duration : kNominalTimeStep * steps};
  }
  return {steps, std::min(steps, solver.sample_interval ? duration / *solver.sample_interval : kDynamicRows), duration};
}

}  // namespace ldpm
