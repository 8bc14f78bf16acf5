#include "core/models/voronoi/solver/equilibrium.h"

#include <algorithm>
#include <numeric>

#include "core/base/parallel.h"
#include "core/models/voronoi/cells/contact_mechanics.h"
#include "core/models/voronoi/solver/anderson_acceleration.h"
#include "core/solvers/solver.h"

namespace ldpm {
namespace {

// The root of the energy that the residual would release, over that of the specimen.
constexpr double kTolerance = 1e-3;
constexpr int kIterationsPerFactorisation = 40;
constexpr double kYielding = 0.99;  // the share of its secant stiffness that a failing contact is taken to have lost

double product(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void add_multiple(double factor, std::span<const double> values, std::span<double> sum) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * values[i];
}

}  // namespace

Equilibrium::Equilibrium(const CellModel& model, const Nuclei& nuclei, IterationMemory& memory)
    : model_(model),
      cells_(tessellate(model.voronoi.domain, nuclei, model.voronoi.spacing)),
      coupling_(couple_cells(model, nuclei)),
      materials_(model, nuclei, cells_, coupling_),
      friction_(model.loading.contacts, coupling_.sticking),
      memory_(memory),
      stiffness_(model, cells_, coupling_, materials_) {}

Dof Equilibrium::unknown_of(const BoundaryConditions::Setting& position) const {
  return coupling_.motions[position.pattern->front().index].front().index;
}

void Equilibrium::factorise(const BoundaryConditions& conditions, std::vector<ContactTangent> tangents) {
  memory_.tangents = std::move(tangents);
  memory_.factorised_at = memory_.iterations;
  ++memory_.factorisations;
  held_.reset();
  prepare(conditions);
}

void Equilibrium::prepare(const BoundaryConditions& conditions) {
  std::vector<Dof> held;
  for (const BoundaryConditions::Setting& position : conditions.positions) held.push_back(unknown_of(position));
  if (held == held_) return;
  stiffness_.factorise(memory_.tangents, held);
  responses_.clear();
  for (const Dof dof : held) responses_.push_back(stiffness_.response_to(dof));
  held_ = std::move(held);
}

std::vector<ContactTangent> Equilibrium::tangents_at(const CellState& before, const CellState& state) const {
  std::vector<ContactTangent> tangents(cells_.contacts.size());
  for (std::size_t i = 0; i < tangents.size(); ++i) {
    tangents[i].integrity = 1 - state.history[i].damage;
    if (state.history[i].damage == before.history[i].damage) continue;
    const ContactStrain strain = materials_.strain(i, state.motion);
    const Vec3 direction = strain.normal + materials_.elastic(i).alpha * strain.shear;
    tangents[i].yielding = std::sqrt(kYielding / dot(direction, strain.normal + strain.shear)) * direction;
  }
  return tangents;
}

void Equilibrium::impose(const BoundaryConditions& conditions, std::vector<double>& motion) const {
  for (std::size_t i = conditions.gauge ? 1 : 0; i < conditions.positions.size(); ++i) {
    const BoundaryConditions::Setting& position = conditions.positions[i];
    add_multiple(position.value / position.pattern->front().weight - motion[unknown_of(position)], responses_[i],
                 motion);
  }
  follow_gauge(conditions, motion);
}

void Equilibrium::follow_gauge(const BoundaryConditions& conditions, std::vector<double>& motion) const {
  if (!conditions.gauge) return;
  std::vector<double> gauge(unknowns());
  coupling_.add_projected(*conditions.gauge->pattern, 1, gauge);
  const double gain = product(gauge, responses_[0]);
  if (gain == 0)
    throw SolverFailure("the gauge that controls the test does not answer to the platen; choose another for control");
  add_multiple((conditions.gauge->value - product(gauge, motion)) / gain, responses_[0], motion);
}

void Equilibrium::damage(const CellState& before, CellState& state) const {
  if (model_.voronoi.elastic) return;
  parallel_for(cells_.contacts.size(), 2048, [&](std::size_t i) {
    if (cells_.contacts[i].settled) state.history[i] = materials_.after(i, before.history[i], state.motion);
  });
}

std::vector<double> Equilibrium::displacements_of(const CellState& state) const {
  std::vector<double> displacements(coupling_.motions.size());
  coupling_.expand(state.motion, displacements);
  return displacements;
}

void Equilibrium::slip(const CellState& before, CellState& state) const {
  if (before.slips.empty()) return;
  std::vector<double> reactions(coupling_.motions.size());
  stiffness_.write_reactions(state.motion, reactions);
  state.slips = friction_.slips_after(before.slips, displacements_of(state), reactions);
}

double Equilibrium::friction_work(const CellState& before, const CellState& after) const {
  return friction_.work_between(before.slips, displacements_of(before), after.slips, displacements_of(after));
}

std::vector<double> Equilibrium::residual(const BoundaryConditions& conditions, const CellState& state) const {
  std::vector<double> forces(unknowns());
  for (std::size_t i = 0; i < cells_.contacts.size(); ++i)
    materials_.add_forces(i, state.history[i].damage, state.motion, forces);
  stiffness_.add_outer_forces(state.motion, forces);
  coupling_.add_projected(friction_.forces_of(state.slips), 1, forces);
  for (const BoundaryConditions::Setting& load : conditions.loads)
    coupling_.add_projected(*load.pattern, -load.value, forces);
  return forces;
}

std::vector<double> Equilibrium::linear_response(const BoundaryConditions& conditions, CellState state) {
  state.motion.assign(unknowns(), 0);
  // The matrix does not know how an imposed strain loads the contacts, so it must be in the residual.
  for (const BoundaryConditions::Setting& position : conditions.positions) {
    if (std::ranges::count(coupling_.strain_unknowns, unknown_of(position)) > 0)
      state.motion[unknown_of(position)] = position.value;
  }
  std::vector<ContactTangent> secants = tangents_at(state, state);
  const auto same = [](const ContactTangent& a, const ContactTangent& b) {
    return a.integrity == b.integrity && a.yielding == b.yielding;
  };
  std::ranges::equal(secants, memory_.tangents, same) ? prepare(conditions) : factorise(conditions, std::move(secants));
  add_multiple(-1, stiffness_.solve(residual(conditions, state)), state.motion);
  impose(conditions, state.motion);
  return std::move(state.motion);
}

std::optional<CellState> Equilibrium::solve(const BoundaryConditions& conditions, const CellState& before,
                                            std::vector<double> guess, double energy, int most_iterations) {
  prepare(conditions);
  CellState state{std::move(guess), before.history, before.slips};
  impose(conditions, state.motion);
  AndersonAcceleration acceleration;
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    damage(before, state);
    slip(before, state);
    if (iteration == 0) energy = std::max(energy, stored_energy(state).total());
    const bool is_stale = memory_.iterations - memory_.factorised_at >= kIterationsPerFactorisation;
    if (is_stale && (iteration == 0 || iteration >= kIterationsPerFactorisation / 2)) {
      // In a jump, most of the contacts that were failing unload, and the secant is the safer guess.
      factorise(conditions, tangents_at(iteration < 2 * kIterationsPerFactorisation ? before : state, state));
      acceleration = {};
    }
    ++memory_.iterations;
    std::vector<double> forces = residual(conditions, state);
    std::vector<double> correction = stiffness_.solve(forces);
    const double error = product(forces, correction);
    if (!std::isfinite(error) || !std::isfinite(energy)) break;
    if (std::abs(error) <= 2 * kTolerance * kTolerance * energy) return state;
    std::vector<double> improved = state.motion;
    add_multiple(-1, correction, improved);
    follow_gauge(conditions, improved);
    std::vector<double> move = acceleration.next(std::move(improved), forces, std::move(correction));
    add_multiple(-1, state.motion, move);
    // Where contacts snap, the blend heads uphill for an equilibrium that is unstable. The stable one lies the other
    // way.
    double climb = product(move, forces);
    if (conditions.gauge) climb -= move[unknown_of(conditions.positions[0])] * product(responses_[0], forces);
    add_multiple(climb > 0 ? -2 : 1, move, state.motion);
    if (climb <= 0) continue;
    follow_gauge(conditions, state.motion);
    acceleration = {};
  }
  return std::nullopt;
}

void Equilibrium::read(const BoundaryConditions& conditions, const CellState& state, std::span<double> displacements,
                       std::span<double> forces) const {
  coupling_.expand(state.motion, displacements);
  stiffness_.write_reactions(state.motion, forces);
  add_to(forces, friction_.forces_of(state.slips), 1);
  if (model_.strains.empty()) return;
  const std::vector<double> unbalanced = residual(conditions, state);
  for (std::size_t k = 0; k < model_.strains.size(); ++k)
    forces[model_.strains[k].dof] = unbalanced[coupling_.strain_unknowns[k]];
}

StrainEnergy Equilibrium::stored_energy(const CellState& state) const {
  std::vector<double> forces(unknowns());
  stiffness_.add_outer_forces(state.motion, forces);
  StrainEnergy energy{.normal = product(forces, state.motion) / 2};
  if (!state.slips.empty()) energy.normal += friction_.energy_of(state.slips, displacements_of(state));
  for (std::size_t i = 0; i < cells_.contacts.size(); ++i) {
    const CellContact& contact = cells_.contacts[i];
    const ContactStrain strain = materials_.strain(i, state.motion);
    const double weight = (1 - state.history[i].damage) * contact.area * contact.length / 2;
    energy.normal += weight * materials_.elastic(i).normal_modulus * strain.stretch * strain.stretch;
    energy.shear += weight * materials_.elastic(i).shear_modulus() * dot(strain.shear, strain.shear);
  }
  return energy;
}

// The trapezoidal work of the step, less the change in stored energy.
StrainEnergy Equilibrium::dissipation(const CellState& before, const CellState& after) const {
  StrainEnergy energy;
  for (std::size_t i = 0; i < cells_.contacts.size(); ++i) {
    const CellContact& contact = cells_.contacts[i];
    const double weight = (after.history[i].damage - before.history[i].damage) * contact.area * contact.length / 2;
    if (weight == 0) continue;
    const ContactStrain first = materials_.strain(i, before.motion);
    const ContactStrain second = materials_.strain(i, after.motion);
    energy.normal += weight * materials_.elastic(i).normal_modulus * first.stretch * second.stretch;
    energy.shear += weight * materials_.elastic(i).shear_modulus() * dot(first.shear, second.shear);
  }
  return energy;
}

double Equilibrium::overstrain(std::span<const double> motion) const {
  if (model_.voronoi.elastic) return 0;
  double largest = 0;
  for (std::size_t i = 0; i < cells_.contacts.size(); ++i)
    largest = std::max(largest, materials_.overstrain(i, motion));
  return largest;
}

}  // namespace ldpm
