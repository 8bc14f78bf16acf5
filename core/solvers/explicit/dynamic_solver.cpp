#include "core/solvers/explicit/dynamic_solver.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/input_error.h"
#include "core/base/state_archive.h"
#include "core/solvers/linear/diagonals.h"
#include "core/solvers/linear/elastic_system.h"

namespace ldpm {

DynamicSolver::DynamicSolver(const Model& model, TestState& test, Assembly elements)
    : ExplicitSolver(model, test, std::move(elements)),
      unheld_inverse_masses_(inverse_of(true_masses(assembly_, model.loading.dof_count), model.loading)) {
  constexpr double kDefaultRows = 2000;
  const SolverSettings& settings = model.settings;
  const double longest =
      2 * settings.step_factor /
      ElasticSystem(assembly_, Element::Stiffness::kStiffest, unheld_inverse_masses_).highest_frequency();
  double duration = 0;
  for (const Stage& stage : model.loading.stages) duration += stage.duration;
  const double interval = std::min(duration, settings.sample_interval.value_or(duration / kDefaultRows));
  const double fewest = std::ceil(duration / longest);
  if (settings.steps && static_cast<double>(*settings.steps) < fewest) {
    throw InputError::at_key(
        "solver.steps",
        fmt::format("must be at least {:.0f} for a stable dynamic run of {:g} s; leave it out to have it chosen",
                    fewest, duration));
  }
  time_step_ =
      settings.steps ? duration / static_cast<double>(*settings.steps) : interval / std::ceil(interval / longest);
  row_steps_ = std::max<std::uint64_t>(1, std::llround(interval / time_step_));
}

void DynamicSolver::transfer(StateArchive& archive) {
  ExplicitSolver::transfer(archive);
  archive(inverse_masses_, row_steps_, stage_start_, damping_loss_);
}

void DynamicSolver::begin_stage() {
  stage_start_ = clock_.steps;
  inverse_masses_ = unheld_inverse_masses_;
  for (const Dof dof : actuators_.held_dofs()) inverse_masses_[dof] = velocities_[dof] = 0;
}

// Cusatis et al. 2006, Eq. 14.
Increment DynamicSolver::move() {
  constexpr double kRounding = 1e-6;  // of a step
  const double dt = time_step_;
  const double drag = model_.settings.damping * dt / 2;
  damping_loss_ += blocks_.sum([&](auto part) {
    auto velocities = part(velocities_);
    const auto inverse_masses = part(inverse_masses_);
    const auto twice_mean = (2 * velocities - dt * inverse_masses * part(residuals_)) * (1 / (1 + drag));
    const double loss =
        drag > 0 ? drag / 2 * (inverse_masses > 0).select(twice_mean.square() / inverse_masses, 0).sum() : 0;
    velocities = twice_mean - velocities;
    part(displacements_) += dt * velocities;
    return loss;
  });
  const auto step = static_cast<double>(clock_.steps + 1 - stage_start_);
  const double stage_steps = stage().duration / dt;
  if (step + kRounding >= stage_steps) return {.fraction = 1, .ends_row = true, .ends_stage = true};
  return {.fraction = step / stage_steps, .ends_row = (clock_.steps + 1) % row_steps_ == 0};
}

void DynamicSolver::add_motion(Row& row) {
  row.energies.losses += damping_loss_;
  row.energies.kinetic = blocks_.sum([&](auto part) {
    const auto inverse_masses = part(inverse_masses_);
    const auto velocities = part(velocities_) - time_step_ / 2 * inverse_masses * part(residuals_);
    return (inverse_masses > 0).select(velocities.square() / inverse_masses, 0).sum() / 2;
  });
}

}  // namespace ldpm
