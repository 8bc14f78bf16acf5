#include "core/solvers/driver.h"

#include <algorithm>
#include <cassert>

#include "core/base/state_archive.h"

namespace ldpm {

Driver::Driver(const Model& model)
    : loading_(model.loading),
      is_dynamic_(model.settings.dynamic),
      ages_(model.ageing.has_value()),
      test_{.actuators = Actuators(loading_), .row = {.gauges = std::vector<double>(loading_.gauges.size())}},
      solver_(model.make_solver(test_)),
      recorder_(loading_.gauges,
                [this](GaugeChannel wanted) {
                  return wanted == kActuatorLoadChannel ? test_.actuators.loads() : solver_->channel(wanted);
                }),
      gauges_(test_.row.gauges) {
  recorder_.read(test_.row.gauges);
}

bool Driver::step() {
  Clock& clock = test_.clock;
  if (!stage_has_begun_) begin_stage();
  const std::optional<Increment> increment = solver_->advance();
  if (!increment) return false;
  assert(increment->time >= clock.time && (increment->ends_row || !increment->ends_stage));
  clock = {clock.stage, increment->fraction, increment->time, clock.steps + 1, increment->ends_row};
  const bool is_between_time_steps = ages_ && stage().duration > 0;  // and so not in equilibrium
  if (!increment->ends_row && (is_between_time_steps || !has_reached_its_mark())) return false;
  end_row();
  if (stop_criteria_.meets(stage().until, row()) || row().collapsed || increment->ends_stage) end_stage();
  return true;
}

double Driver::progress() const {
  return (static_cast<double>(test_.clock.stage) + test_.clock.fraction) / static_cast<double>(loading_.stages.size());
}

void Driver::transfer(StateArchive& archive) {
  auto& [stage, fraction, time, steps, ends_row] = test_.clock;
  archive(stage, fraction, time, steps, ends_row, test_.actuators, test_.row, recorder_, stop_criteria_,
          stage_has_begun_);
  solver_->transfer(archive);
}

void Driver::begin_stage() {
  stage_has_begun_ = true;
  test_.actuators.begin_stage(test_.clock.stage);
  recorder_.begin_stage(test_.clock.stage);
  const bool has_load = std::ranges::count(stage().actions, Control::kLoad, &Action::control) > 0;
  stop_criteria_.begin_stage(row(), has_load && !is_dynamic_);
  solver_->begin_stage();
}

// A stage ends with the step that takes a gauge past its mark, and not with the row.
bool Driver::has_reached_its_mark() {
  const StopCondition& until = stage().until;
  if (!until.above && !until.below) return false;
  recorder_.read(gauges_);
  return is_past_mark(until, gauges_);
}

void Driver::end_row() {
  Row& row = test_.row;
  row.time = test_.clock.time;
  row.stage = test_.clock.stage;
  recorder_.read(row.gauges);
  row.energies = {.external_work = test_.actuators.work()};
  solver_->complete(row);
  row.collapsed = stop_criteria_.has_collapsed(row) || row.collapsed;
}

void Driver::end_stage() {
  solver_->end_stage();
  stage_has_begun_ = false;
  test_.clock.fraction = 0;
  test_.clock.stage = row().collapsed ? loading_.stages.size() : test_.clock.stage + 1;
}

}  // namespace ldpm
