#include "core/solvers/ageing/ageing_solver.h"

#include <algorithm>
#include <cmath>

#include "core/base/state_archive.h"
#include "core/solvers/ageing/time_steps.h"

namespace ldpm {
namespace {

constexpr double kDrag = 0.08;  // of the momenta in each step: about critical for the slowest motion of a cracked beam
constexpr std::uint64_t kStepsPerCheck = 4;
// What is left of the motion, as the root of a share of the stored energy.
constexpr double kAtRest = 0.0004;   // at the end of a stage
constexpr double kNearRest = 0.004;  // at that of another step, since the next takes up what is left
constexpr std::uint64_t kMostSettlingSteps = 2000;
// The most that a step of the solver brings on, beside the forecast. The specimen lags by some ten steps, which must
// crack nothing.
constexpr double kStrainPerStep = 1e-6;
constexpr double kFewestRampSteps = 8;
constexpr double kLinearStress = 0.6;  // of the strength

}  // namespace

AgeingSolver::AgeingSolver(const Model& model, TestState& test, Assembly elements)
    : QuasiStaticSolver(model, test, std::move(elements)), fields_(model), forecast_(model.loading.dof_count) {
  inverse_mass_factor_ /= std::max(1.0, model.ageing.value().law.modulus_at(HUGE_VAL));
}

std::span<const double> AgeingSolver::channel(GaugeChannel wanted) const {
  const std::span<const double> own = fields_.channel(wanted);
  return own.empty() ? QuasiStaticSolver::channel(wanted) : own;
}

void AgeingSolver::transfer(StateArchive& archive) {
  QuasiStaticSolver::transfer(archive);
  archive(fields_, forecast_, step_, marks_, stage_start_, iterations_, ramp_steps_, kinetic_, last_unrest_,
          swelling_work_, overloaded_share_, is_paced_, has_given_way_);
}

Summary AgeingSolver::figures() const {
  Summary figures = QuasiStaticSolver::figures();
  append(figures, fields_.figures());
  return figures;
}

Notices AgeingSolver::notices() const {
  constexpr double kMostOverloaded = 0.01;  // of the edges' volume; a ninth of it lies along any one direction
  if (overloaded_share_ < kMostOverloaded) return {};
  return {{"sustained-stress", "test.stages",
           "concrete was held at over 60% of its compressive strength. It creeps more there than ldpm shows, and from "
           "about 75% it fails in time, which ldpm does not show"}};
}

AgeTally AgeingSolver::turn_to(double day) {
  const AgeStep ended = std::exchange(step_, fields_.advance(day));
  const AgeingLaw& law = model_.ageing.value().law;
  AgeTally tally;
  for (const auto& element : assembly_.elements())
    element->age({ended, step_, fields_.casts(), displacements_, kLinearStress * law.strength / law.modulus}, tally);
  swelling_work_ += tally.swelling_work;
  overloaded_share_ = std::max(overloaded_share_, tally.overloaded_volume / tally.volume);
  return tally;
}

void AgeingSolver::begin_stage() {
  stage_start_ = fields_.day();
  turn_to(stage_start_);
  QuasiStaticSolver::begin_stage();
  is_paced_ = !takes_time();
  marks_.clear();
  if (is_paced_) return;
  marks_ = time_steps(stage(), model_.loading.exposures, stage_start_, fields_.events(),
                      model_.ageing.value().steps_per_decade);
  std::ranges::reverse(marks_);
}

void AgeingSolver::begin_time_step() {
  const AgeTally tally = turn_to(marks_.back());
  marks_.pop_back();
  const double likeness = tally.ended_squared > 0 ? tally.product / tally.ended_squared : 0;
  forecast_.begin_step(likeness, blocks_);
  const double foreseen = forecast_.is_followed() ? likeness * tally.product : 0;
  const double strain = std::sqrt(std::max(0.0, tally.next_squared - foreseen) / tally.volume);
  const double steps = std::max(kFewestRampSteps, strain / kStrainPerStep);
  ramp_steps_ = kStepsPerCheck * std::llround(std::ceil(steps / std::sqrt(model_.settings.tolerance) / kStepsPerCheck));
  iterations_ = 0;
}

double AgeingSolver::unrest() const {
  return std::sqrt(kinetic_ / std::max(last_row_.energies.stored.total(), model_.settings.least_energy));
}

Increment AgeingSolver::move() {
  if (is_paced_) {
    const Increment increment = QuasiStaticSolver::move();
    // What is held from here on must start from rest.
    const std::vector<Stage>& stages = model_.loading.stages;
    if (!increment.ends_stage || clock_.stage + 1 == stages.size() || stages[clock_.stage + 1].duration == 0)
      return increment;
    is_paced_ = false;
    iterations_ = ramp_steps_ = kStepsPerCheck;
    return {.fraction = 1};
  }
  if (takes_time() && (clock_.ends_row || !step_.takes_time())) begin_time_step();
  return settle();
}

Increment AgeingSolver::settle() {
  if (iterations_ % kStepsPerCheck == 0) kinetic_ = 0;
  ++iterations_;
  blocks_.each([&](auto part) { part(momenta_) *= 1 - kDrag; });
  move_nodes(1);
  forecast_.note(velocities_, blocks_);
  forecast_.advance(iterations_ <= ramp_steps_ ? 1 / static_cast<double>(ramp_steps_) : 0, displacements_, residuals_,
                    blocks_);
  kinetic_ = std::max(kinetic_, kinetic_energy());
  const bool is_last = marks_.empty() && iterations_ >= ramp_steps_;
  const double fraction = is_last ? 1 : (present_day() - stage_start_) * kSecondsPerDay / stage().duration;
  if (iterations_ <= ramp_steps_) predictor_.advance(clock_.fraction, fraction, displacements_, blocks_);
  if (iterations_ == ramp_steps_ + 1) predictor_.advance(fraction, fraction, displacements_, blocks_);
  if (iterations_ % kStepsPerCheck != 0) return {.fraction = fraction};
  // A crack that has begun to run starts slowly.
  const bool slows = unrest() < std::exchange(last_unrest_, unrest());
  if (iterations_ <= ramp_steps_) return {.fraction = fraction};
  const bool has_given_up = iterations_ > ramp_steps_ + kMostSettlingSteps;
  has_given_way_ = has_given_up && unrest() > kNearRest;
  const double most = (slows && !marks_.empty() ? kNearRest : kAtRest) * std::sqrt(model_.settings.tolerance);
  const bool is_done = has_given_up || unrest() < most;
  return {.fraction = fraction, .ends_row = is_done, .ends_stage = is_done && marks_.empty()};
}

// The nominal time of each step keeps the rows of a stage that takes none in order.
Step AgeingSolver::step_after_move() const {
  Step step = QuasiStaticSolver::step_after_move();
  step.time += kSecondsPerDay * present_day();
  step.ramp = step_.takes_time() ? ramp() : 1;
  return step;
}

void AgeingSolver::add_motion(Row& row) {
  if (!is_paced_) {
    add_kinetic_energy(kinetic_energy(), row.energies);
    row.error = 0;
  } else {
    QuasiStaticSolver::add_motion(row);
  }
  row.energies.external_work += swelling_work_;
  row.energies.losses += swelling_work_ - forecast_.work();
  row.collapsed = has_given_way_;
}

}  // namespace ldpm
