#include "core/solvers/explicit/explicit_solver.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "core/base/state_archive.h"
#include "core/mechanics/orientation.h"

namespace ldpm {

ExplicitSolver::ExplicitSolver(const Model& model, TestState& test, Assembly elements)
    : model_(model),
      clock_(test.clock),
      actuators_(test.actuators),
      assembly_(std::move(elements)),
      blocks_(model.loading.dof_count),
      displacements_(model.loading.dof_count),
      velocities_(model.loading.dof_count),
      residuals_(model.loading.dof_count) {
  const std::size_t nodes = std::max(model.mesh.positions.size(), model.bars.first_node + model.bars.positions.size());
  for (NodeIndex node = 0; node < nodes && model.settings.has_finite_rotations; ++node) turning_bodies_.push_back(node);
  for (const Striker& striker : model.loading.strikers) turning_bodies_.push_back(striker.body);
  turns_.resize(turning_bodies_.size());
}

// A step adds to the angles, but finite rotations follow one another.
void ExplicitSolver::compose_turns() {
  constexpr std::size_t kGrain = 2048;
  parallel_for(turns_.size(), kGrain, [&](std::size_t i) {
    const Vec3 added = Motion(displacements_, turning_bodies_[i]).turn - turns_[i];
    turns_[i] = Orientation::of(added).after(Orientation::of(turns_[i])).angles();
    for (int axis = 0; axis < 3; ++axis) displacements_[dof_of(turning_bodies_[i], 3 + axis)] = turns_[i][axis];
  });
}

void ExplicitSolver::transfer(StateArchive& archive) {
  archive(displacements_, velocities_, residuals_, time_step_, turns_, peak_work_);
  for (const auto& element : assembly_.elements()) element->transfer(archive);
}

void ExplicitSolver::keep_peak() {
  for (const auto& element : assembly_.elements()) element->keep_peak();
}

void ExplicitSolver::write_fields(FieldSink& sink) {
  for (const auto& element : assembly_.elements()) element->write_fields(sink);
}

Summary ExplicitSolver::figures() const {
  Summary figures = {{"time_step_s", time_step_}};
  for (const auto& element : assembly_.elements()) append(figures, element->figures());
  return figures;
}

std::span<const double> ExplicitSolver::channel(GaugeChannel wanted) const {
  if (wanted == kDisplacementChannel) return displacements_;
  return wanted == kReactionChannel ? std::span(residuals_) : assembly_.channel(wanted);
}

Step ExplicitSolver::step_after_move() const {
  Step step{.time = static_cast<double>(clock_.steps + 1) * time_step_,
            .duration = time_step_,
            .rate = model_.settings.rate,
            .has_finite_rotations = model_.settings.has_finite_rotations};
  if (model_.settings.dynamic) step.velocities = velocities_;
  return step;
}

std::optional<Increment> ExplicitSolver::advance() {
  Increment increment = move();
  if (!turns_.empty()) compose_turns();
  Step step = step_after_move();
  increment.time = step.time;
  if (model_.settings.jack_speed > 0) {
    step.duration = 0;
    for (const Action& action : stage().actions) {
      if (action.control != Control::kDisplacement || model_.loading.actuators[action.actuator].is_strain) continue;
      const double travel =
          actuators_.target(action.actuator, increment.fraction) - actuators_.target(action.actuator, clock_.fraction);
      step.duration = std::max(step.duration, std::abs(travel) / model_.settings.jack_speed);
    }
  }
  actuators_.prescribe(increment.fraction, displacements_);
  blocks_.each([&](auto part) { part(residuals_) = 0; });
  actuators_.subtract_loads(residuals_);
  assembly_.add_forces(displacements_, residuals_, step);
  after_forces();
  actuators_.measure(displacements_, residuals_);
  return increment;
}

// A jack that is let go starts from its load.
void ExplicitSolver::end_stage() {
  for (const Dof dof : actuators_.held_dofs()) residuals_[dof] = 0;
}

void ExplicitSolver::complete(Row& row) {
  for (const auto& element : assembly_.elements()) element->add_energies(row.energies);
  add_motion(row);
  // Bounded facet stresses keep an unstable run finite, so it is told by the energy that it makes from nothing. In the
  // first few steps after a sudden load, a stable one overstates its energy too.
  constexpr std::uint64_t kSettlingSteps = 10;
  constexpr double kUnstableImbalance = 0.25;  // of the greatest work; a sound run stays below a hundredth
  peak_work_ = std::max({peak_work_, std::abs(row.energies.external_work), model_.settings.least_energy});
  const double most =
      clock_.steps <= kSettlingSteps ? std::numeric_limits<double>::max() : kUnstableImbalance * peak_work_;
  if (std::abs(row.energies.imbalance()) <= most) return;
  throw SolverFailure(fmt::format(
      "the run became unstable by step {}: the specimen gained energy that no load gave it; lower solver.step_factor, "
      "which is {:g}",
      clock_.steps, model_.settings.step_factor));
}

}  // namespace ldpm
