#include "core/solvers/explicit/clock.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/input_error.h"

namespace ldpm {
namespace {

constexpr double kDefaultRows = 2000;
constexpr double kRounding = 1e-6;  // of a step

}  // namespace

Clock::Clock(const Model& model, double stable_step) : time_step_(model.settings.step_factor * stable_step) {
  const SolverSettings& settings = model.settings;
  if (!settings.dynamic) return;
  double duration = 0;
  for (const Stage& stage : model.loading.stages) duration += stage.duration;
  const double interval = std::min(duration, settings.sample_interval.value_or(duration / kDefaultRows));
  if (settings.steps) {
    const double fewest = std::ceil(duration / time_step_);
    if (static_cast<double>(*settings.steps) < fewest) {
      throw InputError::at_key("solver.steps",
                               fmt::format("must be at least {:.0f} for a stable dynamic run of {:g} s; "
                                           "leave it out to have it chosen",
                                           fewest, duration));
    }
    time_step_ = duration / static_cast<double>(*settings.steps);
  } else {
    time_step_ = interval / std::ceil(interval / time_step_);
  }
  row_steps_ = std::max<std::uint64_t>(1, std::llround(interval / time_step_));
}

void Clock::begin_stage(double duration) {
  stage_start_ = steps_;
  stage_steps_ = duration / time_step_;
}

Increment Clock::next() {
  const auto step = static_cast<double>(++steps_ - stage_start_);
  if (step + kRounding >= stage_steps_) return {.fraction = 1, .ends_row = true, .ends_stage = true};
  return {.fraction = step / stage_steps_, .ends_row = steps_ % row_steps_ == 0};
}

}  // namespace ldpm
