#include "core/solvers/explicit/explicit_solver.h"

#include <fmt/core.h>

#include <Eigen/Core>
#include <algorithm>
#include <limits>

#include "core/base/parallel.h"
#include "core/base/state_archive.h"
#include "core/elements/friction/platen_friction.h"
#include "core/solvers/linear/elastic_system.h"
#include "core/solvers/linear/masses.h"

namespace ldpm {
namespace {

constexpr std::size_t kDofGrain = 16384;

double stable_step(const Assembly& assembly, std::span<const double> inverse_masses) {
  return 2 / ElasticSystem(assembly, Element::Stiffness::kStiffest).highest_frequency(inverse_masses);
}

}  // namespace

ExplicitSolver::ExplicitSolver(const Model& model, Assembly elements)
    : model_(model),
      assembly_(std::move(elements)),
      unheld_inverse_masses_(inverse_masses(
          (model.settings.dynamic ? true_masses : scaled_masses)(assembly_, model.loading.dof_count), model.loading)),
      clock_(model, stable_step(assembly_, unheld_inverse_masses_)),
      actuators_(model.loading),
      recorder_(model.loading.gauges),
      displacements_(model.loading.dof_count),
      velocities_(model.loading.dof_count),
      residuals_(model.loading.dof_count),
      row_{.gauges = std::vector<double>(model.loading.gauges.size())} {
  assembly_.elements.push_back(std::make_unique<PlatenFriction>(model.loading.contacts, unheld_inverse_masses_,
                                                                time_step(), model.settings.step_factor));
}

void ExplicitSolver::transfer(StateArchive& archive) {
  archive(inverse_masses_, clock_, pace_, actuators_, recorder_, stop_criteria_, displacements_, velocities_,
          residuals_, stage_, steps_, increment_, damping_loss_, peak_work_, row_);
  for (const auto& element : assembly_.elements) element->transfer(archive);
}

void ExplicitSolver::keep_peak() {
  for (const auto& element : assembly_.elements) element->keep_peak();
}

void ExplicitSolver::write_fields(FieldSink& sink) {
  for (const auto& element : assembly_.elements) element->write_fields(sink);
}

bool ExplicitSolver::step() {
  if (increment_.ends_stage) begin_stage();
  increment_ = model_.settings.dynamic ? clock_.next() : pace_.next(row_.energies);
  model_.settings.damping > 0 ? integrate_with_damping() : integrate();
  actuators_.prescribe(increment_.fraction, displacements_);
  balance_forces();
  ++steps_;
  if (!model_.settings.dynamic || increment_.ends_row) recorder_.sample(readings());
  if (increment_.ends_row) end_row();
  return increment_.ends_row;
}

double ExplicitSolver::progress() const {
  return (static_cast<double>(stage_) + (increment_.ends_stage ? 0 : increment_.fraction)) /
         static_cast<double>(model_.loading.stages.size());
}

void ExplicitSolver::begin_stage() {
  const std::vector<Stage>& stages = model_.loading.stages;
  actuators_.begin_stage(stage_);
  inverse_masses_ = unheld_inverse_masses_;
  for (std::size_t i = 0; i < actuators_.size(); ++i) {
    if (actuators_.control(i) == Control::kLoad) continue;
    const Dof dof = model_.loading.actuators[i].pattern.front().index;
    inverse_masses_[dof] = velocities_[dof] = 0;
  }
  recorder_.begin_stage(stage_, readings());
  const auto is_load = [](const Action& action) { return action.control == Control::kLoad; };
  stop_criteria_.begin_stage(row_, !model_.settings.dynamic && std::ranges::any_of(stages[stage_].actions, is_load));
  if (model_.settings.dynamic) return clock_.begin_stage(stages[stage_].duration);
  std::optional<std::uint64_t> steps = model_.settings.steps;
  if (steps) steps = *steps * (stage_ + 1) / stages.size() - *steps * stage_ / stages.size();
  pace_.begin_stage(plan_ramps(model_, assembly_, stages[stage_], actuators_, inverse_masses_), time_step(), steps);
}

void ExplicitSolver::integrate() {
  const std::size_t count = displacements_.size();
  parallel_for((count + kDofGrain - 1) / kDofGrain, 1, [&](std::size_t block) {
    const auto part = [&](std::vector<double>& values) {
      return Eigen::Map<Eigen::ArrayXd>(&values[block * kDofGrain],
                                        static_cast<Eigen::Index>(std::min(kDofGrain, count - block * kDofGrain)));
    };
    part(velocities_) -= time_step() * part(inverse_masses_) * part(residuals_);
    part(displacements_) += time_step() * part(velocities_);
  });
}

// Cusatis et al. 2006, Eq. 14.
void ExplicitSolver::integrate_with_damping() {
  const double dt = time_step();
  const double drag = model_.settings.damping * dt / 2;
  for (std::size_t dof = 0; dof < displacements_.size(); ++dof) {
    if (inverse_masses_[dof] == 0) continue;
    const double before = velocities_[dof];
    velocities_[dof] = ((1 - drag) * before - dt * inverse_masses_[dof] * residuals_[dof]) / (1 + drag);
    displacements_[dof] += dt * velocities_[dof];
    damping_loss_ += drag / 2 * (before + velocities_[dof]) * (before + velocities_[dof]) / inverse_masses_[dof];
  }
}

void ExplicitSolver::balance_forces() {
  std::ranges::fill(residuals_, 0);
  actuators_.subtract_loads(residuals_);
  assembly_.add_forces(displacements_, residuals_);
  actuators_.measure(displacements_, residuals_);
}

void ExplicitSolver::end_row() {
  row_.time = static_cast<double>(steps_) * time_step();
  row_.stage = stage_;
  recorder_.end_row(readings(), increment_.ends_ramp, row_.gauges);
  row_.energies = {.external_work = actuators_.work(), .kinetic = kinetic_energy(), .losses = damping_loss_};
  for (const auto& element : assembly_.elements) element->add_energies(row_.energies);
  peak_work_ = std::max(peak_work_, std::abs(row_.energies.external_work));
  check_stability();
  row_.collapsed = stop_criteria_.has_collapsed(row_);
  if (stop_criteria_.meets(model_.loading.stages[stage_].until, row_) || row_.collapsed) increment_.ends_stage = true;
  if (increment_.ends_stage) stage_ = row_.collapsed ? model_.loading.stages.size() : stage_ + 1;
}

double ExplicitSolver::kinetic_energy() const {
  double sum = 0;
  for (std::size_t dof = 0; dof < velocities_.size(); ++dof) {
    if (inverse_masses_[dof] == 0) continue;
    const double velocity = velocities_[dof] - time_step() / 2 * inverse_masses_[dof] * residuals_[dof];
    sum += velocity * velocity / inverse_masses_[dof];
  }
  return sum / 2;
}

// Bounded facet stresses keep an unstable run finite, so it is told by the energy that it makes from nothing. In the
// first few steps after a sudden load, a stable one overstates its energy too.
void ExplicitSolver::check_stability() {
  constexpr std::uint64_t kSettlingSteps = 10;
  const double most_imbalance = steps_ <= kSettlingSteps ? std::numeric_limits<double>::max() : peak_work_ / 4;
  if (std::abs(row_.energies.imbalance()) <= most_imbalance) return;
  throw SolverFailure(fmt::format(
      "the run became unstable by step {}: the specimen gained energy that no load gave it; lower solver.step_factor, "
      "which is {:g}",
      steps_, model_.settings.step_factor));
}

}  // namespace ldpm
