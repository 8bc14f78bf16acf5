#include "core/models/voronoi/solver/static_solver.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/invariant.h"
#include "core/base/state_archive.h"
#include "core/elements/continuum/continuum_element.h"
#include "core/models/voronoi/cells/cell_fields.h"
#include "core/models/voronoi/cells/refinement.h"

namespace ldpm {

StaticSolver::StaticSolver(const CellModel& model, TestState& test)
    : model_(model),
      clock_(test.clock),
      actuators_(test.actuators),
      row_(test.row),
      nuclei_(model.voronoi.first_nuclei),
      equilibrium_(std::make_unique<Equilibrium>(model, nuclei_, memory_)),
      state_{std::vector<double>(unknowns()), std::vector<ContactHistory>(cells().contacts.size()),
             std::vector<Slip>(model.loading.contacts.size())},
      displacements_(model.loading.dof_count),
      residuals_(model.loading.dof_count) {
  path_.peak_load = model.settings.least_load;
  path_.peak_energy = model.settings.least_energy;
  count_cells();
}

std::unique_ptr<Solver> CellModel::make_solver(TestState& test) const {
  return std::make_unique<StaticSolver>(*this, test);
}

void StaticSolver::transfer(StateArchive& archive) {
  archive(nuclei_, memory_, state_, rate_, step_control_, displacements_, residuals_, gauge_start_, path_, dissipated_,
          friction_work_, remeshing_work_, counts_, peak_.first, peak_.second);
  if (archive.is_loading()) equilibrium_ = std::make_unique<Equilibrium>(model_, nuclei_, memory_);
}

void StaticSolver::write_fields(FieldSink& sink) {
  const bool is_peak = sink.moment == Moment::kPeak;
  write_cell_fields(model_, is_peak ? peak_.first : nuclei_, is_peak ? peak_.second : state_, sink);
  make_continuum(model_.bodies, model_.regions)->write_fields(sink);
}

Summary StaticSolver::figures() const {
  return {{"particles", nuclei_.points.size()},
          {"nodes", nuclei_.points.size()},
          {"facets", cells().contacts.size()},
          {"degrees_of_freedom", unknowns()},
          {"refinements", std::uint64_t{nuclei_.refinements}},
          {"iterations", memory_.iterations},
          {"factorisations", memory_.factorisations}};
}

std::optional<Increment> StaticSolver::advance() {
  constexpr double kStretch = 1.01;  // A step is lengthened by this much rather than leave a sliver before a corner.
  const double corner = next_corner();
  const double fraction =
      clock_.fraction + kStretch * step_control_.length() < corner ? clock_.fraction + step_control_.length() : corner;
  const double taken = fraction - clock_.fraction;
  CellState guess{guess_at(fraction), state_.history};
  if (refine_for(guess)) return std::nullopt;
  std::optional<CellState> state = equilibrium_->solve(conditions_at(fraction), state_, std::move(guess.motion),
                                                       path_.peak_energy, step_control_.most_iterations(taken));
  if (!state) {
    cut_step(taken);
    return std::nullopt;
  }
  if (refine_for(*state)) return std::nullopt;

  const double change = load_in(*state, fraction) - load_in(state_, clock_.fraction);
  const double scale = std::max(path_.peak_load, std::abs(row_.gauges[kLoad] + change));
  const double bend = path_.is_straight && scale > 0 ? std::abs(change - path_.load_rate * taken) / scale : 0;
  if (step_control_.is_too_long(taken, bend) && step_control_.cut(taken)) return std::nullopt;
  const bool jumps = bend > StepControl::kSharpBend && change < 0 && !model_.settings.steps;
  if (jumps && path_.jumps++ == 0) path_.first_jump = row_.gauges[kDisplacement];
  step_control_.adapt(bend);
  path_.load_rate = change / taken;
  path_.is_straight = fraction < corner && !jumps;
  accept(std::move(*state), fraction);
  // Its curve counts each stage as a second.
  return Increment{fraction, /*ends_row=*/true, fraction >= 1, static_cast<double>(clock_.stage) + fraction};
}

std::span<const double> StaticSolver::channel(GaugeChannel wanted) const {
  if (wanted == kCellCountChannel) return counts_;
  LDPM_ASSERT(wanted == kDisplacementChannel || wanted == kReactionChannel);
  return wanted == kDisplacementChannel ? displacements_ : residuals_;
}

Notices StaticSolver::notices() const {
  if (path_.jumps == 0) return {};
  return {{"snap-back", "test.control",
           fmt::format("the load dropped suddenly at {:.4g} mm, where the specimen snaps back; to follow that, give as "
                       "test.control a "
                       "gauge that keeps growing, such as cmod",
                       path_.first_jump)}};
}

void StaticSolver::begin_stage() {
  path_.is_straight = false;
  rate_.clear();
  for (const Action& action : stage().actions) {
    if (action.gauge) gauge_start_ = dot(model_.loading.gauges[*action.gauge].pattern, displacements_);
  }
  const double corner = next_corner();
  std::vector<double> change = guess_at(corner);
  for (std::size_t i = 0; i < change.size(); ++i) change[i] -= state_.motion[i];
  std::optional<double> fixed;
  if (model_.settings.steps)
    fixed = static_cast<double>(model_.loading.stages.size()) / static_cast<double>(*model_.settings.steps);
  step_control_.begin_stage(corner / equilibrium_->overstrain(change), fixed, model_.settings.tolerance);
}

double StaticSolver::next_corner() const {
  double corner = 1;
  for (const Action& action : stage().actions) {
    corner = std::min(corner,
                      std::ranges::upper_bound(action.history, clock_.fraction, {}, &HistoryPoint::fraction)->fraction);
  }
  return corner;
}

BoundaryConditions StaticSolver::conditions_at(double fraction) const {
  BoundaryConditions conditions;
  for (std::size_t i = 0; i < actuators_.size(); ++i) {
    (actuators_.control(i) == Control::kLoad ? conditions.loads : conditions.positions)
        .push_back({&model_.loading.actuators[i].pattern, actuators_.target(i, fraction)});
    const auto action = std::ranges::find(stage().actions, i, &Action::actuator);
    if (action == stage().actions.end() || !action->gauge) continue;
    conditions.gauge = {&model_.loading.gauges[*action->gauge].pattern,
                        gauge_start_ + actuators_.target(i, fraction) - actuators_.target(i, 0)};
    std::swap(conditions.positions.front(), conditions.positions.back());
  }
  return conditions;
}

std::vector<double> StaticSolver::guess_at(double fraction) {
  if (rate_.empty()) return equilibrium_->linear_response(conditions_at(fraction), state_);
  std::vector<double> motion = state_.motion;
  for (std::size_t i = 0; i < motion.size(); ++i) motion[i] += (fraction - clock_.fraction) * rate_[i];
  return motion;
}

// The step that called for it is then tried again, from the last equilibrium as the finer cells have it.
bool StaticSolver::refine_for(const CellState& state) {
  const VoronoiLattice& voronoi = model_.voronoi;
  const std::vector<Vec3> centres = refinement_centres(voronoi, nuclei_, cells(), equilibrium_->materials(), state);
  if (centres.empty()) return false;
  const Nuclei old_nuclei = nuclei_;
  const std::vector<CellContact> old_contacts = cells().contacts;
  const double old_balance = equilibrium_->stored_energy(state_).total() - actuators_.work();
  refine_nuclei(voronoi.domain, voronoi.spacing, voronoi.seed, centres, nuclei_);
  equilibrium_.reset();
  equilibrium_ = std::make_unique<Equilibrium>(model_, nuclei_, memory_);
  state_.history = carry_history(old_nuclei, old_contacts, state_.history, nuclei_, cells().contacts);
  memory_.tangents.clear();
  state_.motion = equilibrium_->linear_response(conditions_at(clock_.fraction), state_);
  rate_.clear();
  path_.is_straight = false;
  measure(state_, clock_.fraction, actuators_);
  // The new cells would have taken a little more or less work to get here.
  remeshing_work_ += equilibrium_->stored_energy(state_).total() - actuators_.work() - old_balance;
  return true;
}

void StaticSolver::cut_step(double taken) {
  if (step_control_.cut(taken)) return;
  throw SolverFailure(fmt::format(
      "step {} did not converge, even when cut to {:.2g}% of its stage, at {:.4g} mm and {:.4g} N; the specimen may "
      "snap back or be unable to carry its load there, so control the test by displacement, or by a gauge that keeps "
      "growing",
      clock_.steps + 1, 100 * taken, row_.gauges[kDisplacement], row_.gauges[kLoad]));
}

void StaticSolver::measure(const CellState& state, double fraction, Actuators& actuators) {
  actuators.prescribe(fraction, displacements_);
  equilibrium_->read(conditions_at(fraction), state, displacements_, residuals_);
  actuators.subtract_loads(residuals_);
  load_masters(model_.loading.links, residuals_);
  actuators.measure(displacements_, residuals_);
}

double StaticSolver::load_in(const CellState& state, double fraction) {
  Actuators trial = actuators_;
  measure(state, fraction, trial);
  const Gauge& gauge = model_.loading.gauges[kLoad];
  return dot(gauge.pattern, gauge.channel == kActuatorLoadChannel ? trial.loads() : channel(gauge.channel));
}

void StaticSolver::accept(CellState state, double fraction) {
  dissipated_ += equilibrium_->dissipation(state_, state);
  friction_work_ += equilibrium_->friction_work(state_, state);
  rate_.resize(path_.is_straight ? state.motion.size() : 0);
  for (std::size_t i = 0; i < rate_.size(); ++i)
    rate_[i] = (state.motion[i] - state_.motion[i]) / (fraction - clock_.fraction);
  state_ = std::move(state);
  measure(state_, fraction, actuators_);
  count_cells();
}

void StaticSolver::count_cells() {
  counts_ = {static_cast<double>(unknowns()), static_cast<double>(nuclei_.refinements)};
}

void StaticSolver::complete(Row& row) {
  const StrainEnergy stored = equilibrium_->stored_energy(state_);
  row.energies = {.external_work = actuators_.work() + remeshing_work_,
                  .internal_work = {stored.normal + dissipated_.normal, stored.shear + dissipated_.shear},
                  .stored = stored,
                  .losses = friction_work_};
  path_.peak_load = std::max(path_.peak_load, std::abs(row.gauges[kLoad]));
  path_.peak_energy = std::max(path_.peak_energy, stored.total());
}

}  // namespace ldpm
