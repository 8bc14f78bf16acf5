#include "core/solver/explicit_solver.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "core/solver/elastic_system.h"
#include "core/solver/masses.h"
#include "core/solver/parallel.h"

namespace ldpm {
namespace {

constexpr std::size_t kDofGrain = 16384;

double choose_time_step(const Model& model, std::span<const double> inverse_masses) {
  ElasticSystem system(model.lattice, model.material.stiffest, model.loading.links);
  return model.settings.step_factor * 2 / system.highest_frequency(inverse_masses);
}

}  // namespace

ExplicitSolver::ExplicitSolver(const Model& model)
    : model_(model),
      unheld_inverse_masses_(inverse_masses(scaled_masses(model.lattice, model.material), model.loading)),
      time_step_(choose_time_step(model, unheld_inverse_masses_)),
      facets_(model.lattice, *model.material.kernel),
      drives_(model.loading),
      displacements_(model.loading.dof_count),
      velocities_(model.loading.dof_count),
      residuals_(model.loading.dof_count),
      gauge_sums_(model.loading.gauges.size()),
      row_{.gauges = gauge_sums_} {}

bool ExplicitSolver::step() {
  if (beat_.ends_stage) begin_stage();
  beat_ = pace_.next(row_.energies);
  integrate();
  drives_.prescribe(beat_.fraction, displacements_);
  follow_masters(model_.loading.links, displacements_);
  balance_forces();
  ++steps_;
  read_gauges();
  if (beat_.ends_row) end_row();
  if (beat_.ends_stage) ++stage_;
  return beat_.ends_row;
}

double ExplicitSolver::progress() const {
  return (static_cast<double>(stage_) + (beat_.ends_stage ? 0 : beat_.fraction)) /
         static_cast<double>(model_.loading.stages.size());
}

void ExplicitSolver::begin_stage() {
  const std::vector<Stage>& stages = model_.loading.stages;
  drives_.begin_stage(stages[stage_]);
  inverse_masses_ = unheld_inverse_masses_;
  for (std::size_t i = 0; i < drives_.size(); ++i) {
    if (drives_.control(i) == Control::kLoad) continue;
    const Dof dof = model_.loading.actuators[i].pattern.front().index;
    inverse_masses_[dof] = velocities_[dof] = 0;
  }
  std::optional<std::uint64_t> steps = model_.settings.steps;
  if (steps) steps = *steps * (stage_ + 1) / stages.size() - *steps * stage_ / stages.size();
  pace_.begin_stage(plan_legs(model_, stages[stage_], drives_, inverse_masses_), time_step_, steps);
}

void ExplicitSolver::integrate() {
  parallel_for(displacements_.size(), kDofGrain,
               [u = displacements_.data(), v = velocities_.data(), r = residuals_.data(), w = inverse_masses_.data(),
                dt = time_step_](std::size_t dof) {
                 v[dof] -= dt * w[dof] * r[dof];
                 u[dof] += dt * v[dof];
               });
}

void ExplicitSolver::balance_forces() {
  facets_.update(displacements_, residuals_);
  std::fill(residuals_.begin() + dof_of(model_.lattice.node_count, 0), residuals_.end(), 0);
  drives_.subtract_loads(residuals_);
  load_masters(model_.loading.links, residuals_);
  drives_.measure(displacements_, residuals_);
}

void ExplicitSolver::read_gauges() {
  ++summed_steps_;
  for (std::size_t i = 0; i < gauge_sums_.size(); ++i) {
    const Gauge& gauge = model_.loading.gauges[i];
    const bool is_motion = gauge.source == Gauge::Source::kDisplacements;
    const double reading = dot(gauge.pattern, is_motion ? displacements() : drives_.loads());
    gauge_sums_[i] += reading;
    // A leg ends at rest, and its last row shows exactly where.
    if (beat_.ends_row) {
      row_.gauges[i] = is_motion && beat_.ends_leg ? reading : gauge_sums_[i] / static_cast<double>(summed_steps_);
    }
  }
}

void ExplicitSolver::end_row() {
  row_.time = static_cast<double>(steps_) * time_step_;
  std::ranges::fill(gauge_sums_, 0);
  summed_steps_ = 0;
  row_.energies = {drives_.work(), facets_.work(), facets_.stored_energy(), kinetic_energy()};
  peak_work_ = std::max(peak_work_, std::abs(row_.energies.external_work));
  check_stability();
}

double ExplicitSolver::kinetic_energy() const {
  double sum = 0;
  for (std::size_t dof = 0; dof < velocities_.size(); ++dof) {
    if (inverse_masses_[dof] == 0) continue;
    const double velocity = velocities_[dof] - time_step_ / 2 * inverse_masses_[dof] * residuals_[dof];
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
  throw UnstableRun(fmt::format(
      "the run became unstable by step {}: the specimen gained energy that no load gave it; lower solver.step_factor, "
      "which is {:g}",
      steps_, model_.settings.step_factor));
}

}  // namespace ldpm
