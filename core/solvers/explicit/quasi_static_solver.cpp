#include "core/solvers/explicit/quasi_static_solver.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "core/base/state_archive.h"
#include "core/mechanics/motion.h"

namespace ldpm {
namespace {

// Newmark's γ − ½. It damps the change of the residuals, which slow motion does not have.
constexpr double kDamping = 0.03;
// A jack that follows a gauge can set the specimen fluttering, as in a testing machine. So under such control, the
// momenta are drawn towards their mean over the last steps. To slow motion, that is only more mass.
constexpr double kServoDamping = 0.25;
constexpr double kServoSteps = 16;
constexpr double kNominalTimeStep = 1e-6;  // s

// Of every node. Those of the bodies between the bars and the plates mean nothing.
std::vector<Vec3> positions_of(const Model& model) {
  std::vector<Vec3> positions = joint_positions(model.mesh, model.bodies);
  positions.resize(std::max(positions.size(), model.bars.first_node + model.bars.positions.size()));
  std::ranges::copy(model.bars.positions, positions.begin() + model.bars.first_node);
  return positions;
}

}  // namespace

QuasiStaticSolver::QuasiStaticSolver(const Model& model, TestState& test, Assembly elements)
    : ExplicitSolver(model, test, std::move(elements)),
      last_row_(test.row),
      predictor_(model.loading, actuators_),
      momenta_(model.loading.dof_count),
      inverse_mass_(assembly_, model.loading, positions_of(model), mean_spacing(model.mesh)),
      pace_(model.settings),
      damped_momenta_(model.loading.dof_count),
      extremes_(actuators_.size()) {
  time_step_ = kNominalTimeStep;
  const double frequency = elastic_system(Element::Stiffness::kStiffest).highest_frequency();
  inverse_mass_factor_ = std::pow(2 * model.settings.step_factor / frequency, 2) / (1 + 2 * kDamping);
}

ElasticSystem QuasiStaticSolver::elastic_system(Element::Stiffness stiffness) {
  return {assembly_, stiffness, inverse_mass_.inverse_diagonal(),
          std::bind_front(&MultilevelInverse::apply, &inverse_mass_)};
}

void QuasiStaticSolver::transfer(StateArchive& archive) {
  ExplicitSolver::transfer(archive);
  archive(predictor_, pace_, inverse_mass_factor_, momenta_, steady_momenta_, unbalanced_work_, arriving_work_,
          pace_work_, turning_weight_, extremes_);
  if (archive.is_loading()) inverse_mass_.hold(actuators_.held_dofs());
}

void QuasiStaticSolver::begin_stage() {
  const std::size_t stages = model_.loading.stages.size();
  std::optional<std::uint64_t> steps = model_.settings.steps;
  if (steps) steps = *steps * (clock_.stage + 1) / stages - *steps * clock_.stage / stages;
  inverse_mass_.hold(actuators_.held_dofs());
  ElasticSystem system = elastic_system(Element::Stiffness::kInitial);
  pace_.begin_stage(predictor_.begin_stage(clock_.stage, assembly_, system, displacements_), steps);
  const bool follows_gauge =
      std::ranges::any_of(stage().actions, [](const Action& action) { return action.gauge.has_value(); });
  steady_momenta_.assign(follows_gauge ? momenta_.size() : 0, 0);
}

// The mass belongs to the first shape, in which a slender specimen is light in bending. Once it has turned, that motion
// stretches it too, so the mass must grow for the step to stay stable.
void QuasiStaticSolver::weigh_turning() {
  const std::vector<Vec3>& positions = model_.mesh.positions;
  double squares = 0;
  for (NodeIndex node = 0; node < positions.size(); ++node)
    squares += std::pow(norm(Motion(displacements_, node).turn), 2);
  const Bounds bounds = bounds_of(positions);
  const Vec3 size = bounds.high - bounds.low;
  const double slenderness = std::max({size.x, size.y, size.z}) / std::min({size.x, size.y, size.z});
  const double growth =
      (1 + slenderness * slenderness * squares / static_cast<double>(positions.size())) / turning_weight_;
  if (growth <= 1) return;
  turning_weight_ *= growth;
  inverse_mass_factor_ /= growth;
  blocks_.each([&](auto part) { part(momenta_) *= std::sqrt(growth); });
}

Increment QuasiStaticSolver::move() {
  if (model_.settings.has_finite_rotations && clock_.ends_row) weigh_turning();
  const Increment increment = pace_.next();
  move_nodes(pace_.kept_momentum());
  predictor_.advance(clock_.fraction, increment.fraction, displacements_, blocks_);
  return increment;
}

void QuasiStaticSolver::move_nodes(double kept_momentum) {
  pace_work_ += (kept_momentum * kept_momentum - 1) * last_row_.energies.kinetic;
  // The pace changes between the two halves of the impulse. A whole one from rest would be unstable if it recurred.
  const double impulse = (1 + kept_momentum) / 2;
  blocks_.each([&](auto part) {
    part(momenta_) = kept_momentum * part(momenta_) - impulse * part(residuals_);
    if (!steady_momenta_.empty()) {
      part(steady_momenta_) *= kept_momentum;
      part(momenta_) -= kServoDamping * (part(momenta_) - part(steady_momenta_));
      part(steady_momenta_) += (part(momenta_) - part(steady_momenta_)) / kServoSteps;
    }
    part(damped_momenta_) = inverse_mass_factor_ * (part(momenta_) - kDamping * part(residuals_));
  });
  inverse_mass_.apply(damped_momenta_, velocities_);
  const double power = blocks_.sum([&](auto part) {
    part(displacements_) += part(velocities_);
    return (part(residuals_) * part(velocities_)).sum();
  });
  unbalanced_work_ += arriving_work_ + power / 2;
  residual_energy_ = (2 * kept_momentum * arriving_work_ - power) / (8 * impulse);
}

void QuasiStaticSolver::after_forces() {
  arriving_work_ = blocks_.dot(residuals_, velocities_) / 2;
  predictor_.settle_loads(residuals_, blocks_);
}

void QuasiStaticSolver::add_kinetic_energy(double kinetic, Energies& energies) {
  // What the nodes were given and no longer have was damped. An unstable run must not hide in a negative loss.
  energies.losses += std::max(0.0, pace_work_ - unbalanced_work_ - kinetic) - pace_work_ - predictor_.idle_work();
  energies.kinetic = std::max(0.0, kinetic - arriving_work_ + residual_energy_);
}

void QuasiStaticSolver::add_motion(Row& row) {
  const double kinetic = kinetic_energy();
  add_kinetic_energy(kinetic, row.energies);
  const double mass = steady_momenta_.empty() ? 1 : 1 + kServoDamping * kServoSteps;
  row.error = pace_.judge_row(row.energies, mass * kinetic, peak_work(),
                              std::ranges::none_of(assembly_.elements(), &Element::has_yet_to_yield));
  for (const auto& element : assembly_.elements()) pace_.approach_break(element->brittle_use());
}

PeakWork QuasiStaticSolver::peak_work() {
  constexpr double kMargin = 0.05;  // of the greatest travel
  PeakWork work;
  double room = 0;  // to where they have not been, as work
  for (std::size_t i = 0; i < extremes_.size(); ++i) {
    Extremes& most = extremes_[i];
    const double position = actuators_.position(i);
    const bool is_rising = position >= most.last_position;
    const double moved = std::abs(position - std::exchange(most.last_position, position));
    const double load = std::abs(actuators_.loads()[i]);
    most.least_position = std::min(most.least_position, position);
    most.most_position = std::max(most.most_position, position);
    most.load = std::max(most.load, load);
    if (std::ranges::count(stage().actions, i, &Action::actuator) == 0) continue;
    work.of_row += most.load * moved;
    work.of_travel += most.load * most.travel();
    work.at_present_load += load * most.travel();
    room += most.load * (is_rising ? most.most_position - position : position - most.least_position);
    if (i == stage().actions.front().actuator) work.lead_load = load;
  }
  // A jack that follows a gauge goes back where the specimen snaps back.
  work.retraces = steady_momenta_.empty() && room > kMargin * work.of_travel;
  return work;
}

}  // namespace ldpm
