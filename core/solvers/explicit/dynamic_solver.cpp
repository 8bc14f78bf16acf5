#include "core/solvers/explicit/dynamic_solver.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/input_error.h"
#include "core/base/state_archive.h"
#include "core/solvers/linear/diagonals.h"
#include "core/solvers/linear/elastic_system.h"

namespace ldpm {

// A cell that turns far has one inertia about every axis, which leaves out the gyroscopic term.
static std::vector<double> masses_in(const Assembly& assembly, const Model& model) {
  std::vector<double> masses = true_masses(assembly, model.loading.dof_count);
  for (std::size_t node = 0; node < model.mesh.positions.size() && model.settings.has_finite_rotations; ++node) {
    const auto inertia = std::span(masses).subspan(dof_of(node, 3), 3);
    std::ranges::fill(inertia, (inertia[0] + inertia[1] + inertia[2]) / 3);
  }
  return masses;
}

static Pattern dashpots_of(const Model& model) {
  const Dashpots& given = model.loading.dashpots;
  const double ratio = model.constants.poisson_ratio;
  const double shear_modulus = model.constants.young_modulus / (2 + 2 * ratio);
  const double shear = std::sqrt(kTonnesPerCubicMillimetre * model.settings.density * shear_modulus);
  Pattern dashpots = given.fixed;
  add_scaled(given.shear_areas, shear, dashpots);
  add_scaled(given.pressure_areas, shear * std::sqrt((2 - 2 * ratio) / (1 - 2 * ratio)), dashpots);
  return merged(std::move(dashpots));
}

DynamicSolver::DynamicSolver(const Model& model, TestState& test, Assembly elements)
    : ExplicitSolver(model, test, std::move(elements)),
      unheld_inverse_masses_(inverse_of(masses_in(assembly_, model), model.loading)),
      dashpots_(dashpots_of(model)) {
  constexpr double kDefaultRows = 2000;
  const SolverSettings& settings = model.settings;
  const double longest =
      2 * settings.step_factor /
      ElasticSystem(assembly_, Element::Stiffness::kStiffest, unheld_inverse_masses_).highest_frequency();
  if (model.loading.first_given_stage() == 0) launch();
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

void DynamicSolver::launch() {
  for (const auto& [dof, velocity] : model_.loading.velocities) {
    if (unheld_inverse_masses_[dof] == 0) continue;
    launch_energy_ += velocity * (velocities_[dof] + velocity / 2) / unheld_inverse_masses_[dof];
    velocities_[dof] += velocity;
  }
}

// The velocities are half a step behind.
std::span<const double> DynamicSolver::channel(GaugeChannel wanted) const {
  if (wanted != kVelocityChannel && wanted != kAccelerationChannel) return ExplicitSolver::channel(wanted);
  readings_.assign(velocities_.size(), 0);
  for (std::size_t dof = 0; dof < inverse_masses_.size(); ++dof)
    readings_[dof] = -inverse_masses_[dof] * residuals_[dof];
  for (const auto& [dof, coefficient] : dashpots_) {
    if (!inverse_masses_.empty())
      readings_[dof] -= inverse_masses_[dof] * coefficient * damped_speed({dof, coefficient});
  }
  for (std::size_t dof = 0; dof < readings_.size() && wanted == kVelocityChannel; ++dof)
    readings_[dof] = velocities_[dof] + time_step_ / 2 * readings_[dof];
  follow_masters(model_.loading.links, readings_);
  return readings_;
}

// At the end of the step. The dashpot's own force is counted in it, so any coefficient is stable.
double DynamicSolver::damped_speed(const Term& dashpot) const {
  const double lightness = time_step_ * inverse_masses_[dashpot.index];
  return (2 * velocities_[dashpot.index] - lightness * residuals_[dashpot.index]) / (2 + lightness * dashpot.weight);
}

void DynamicSolver::add_dashpot_forces() {
  for (const Term& dashpot : dashpots_) {
    const double speed = damped_speed(dashpot);
    residuals_[dashpot.index] += dashpot.weight * speed;
    damping_loss_ += dashpot.weight * speed * speed * time_step_;
  }
}

void DynamicSolver::transfer(StateArchive& archive) {
  ExplicitSolver::transfer(archive);
  archive(inverse_masses_, row_steps_, stage_start_, launch_energy_, damping_loss_);
}

void DynamicSolver::begin_stage() {
  stage_start_ = clock_.steps;
  // A jack that is let go starts from rest.
  for (std::size_t dof = 0; dof < inverse_masses_.size(); ++dof)
    velocities_[dof] = inverse_masses_[dof] > 0 ? velocities_[dof] : 0;
  inverse_masses_ = unheld_inverse_masses_;
  // Strikers wait until the bars have been released and the weight has been applied.
  if (clock_.stage > 0 && clock_.stage == model_.loading.first_given_stage()) launch();
  for (const Striker& striker : model_.loading.strikers) {
    if (stage().is_implied()) std::fill_n(&inverse_masses_[dof_of(striker.body, 0)], kDofsPerBody, 0);
  }
  for (const Dof dof : actuators_.held_dofs()) inverse_masses_[dof] = velocities_[dof] = 0;
}

// Cusatis et al. 2006, Eq. 14.
Increment DynamicSolver::move() {
  const double dt = time_step_;
  add_dashpot_forces();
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
  const Increment increment = next_increment();
  note_driven_speeds(increment.fraction);
  return increment;
}

// Only contacts and gauges read them.
void DynamicSolver::note_driven_speeds(double fraction) {
  for (const Action& action : stage().actions) {
    if (action.control != Control::kDisplacement) continue;
    const Term& jack = model_.loading.actuators[action.actuator].pattern.front();
    velocities_[jack.index] = (actuators_.target(action.actuator, fraction) - actuators_.position(action.actuator)) /
                              (jack.weight * time_step_);
  }
  if (model_.settings.has_finite_rotations || !model_.loading.strikers.empty())
    follow_masters(model_.loading.links, velocities_);
}

Increment DynamicSolver::next_increment() const {
  constexpr double kRounding = 1e-6;  // of a step
  const auto step = static_cast<double>(clock_.steps + 1 - stage_start_);
  const double stage_steps = stage().duration / time_step_;
  if (step + kRounding >= stage_steps) return {.fraction = 1, .ends_row = true, .ends_stage = true};
  return {.fraction = step / stage_steps, .ends_row = (clock_.steps + 1) % row_steps_ == 0};
}

void DynamicSolver::add_motion(Row& row) {
  row.energies.external_work += launch_energy_;
  row.energies.losses += damping_loss_;
  row.energies.kinetic = blocks_.sum([&](auto part) {
    const auto inverse_masses = part(inverse_masses_);
    const auto velocities = part(velocities_) - time_step_ / 2 * inverse_masses * part(residuals_);
    return (inverse_masses > 0).select(velocities.square() / inverse_masses, 0).sum() / 2;
  });
}

}  // namespace ldpm
