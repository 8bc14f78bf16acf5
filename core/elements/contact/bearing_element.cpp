#include "core/elements/contact/bearing_element.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/state_archive.h"
#include "core/mechanics/springs.h"

namespace ldpm {
namespace {

// A bare platen gives way like this share of a layer of cells. The quasi-static mass follows the stiffness, so stiff
// springs cost no steps there. With true masses they shorten the step.
constexpr double kStaticGive = 0.05;
constexpr double kDynamicGive = 0.25;
// In layers of cells. Packing gives way like crushed plywood at one point, and hardly at all as a whole.
constexpr double kPackingGive = 40;
constexpr double kMeanPackingGive = 1;
// Friction goes by the pressure over this many steps. By that of one step, a sliding surface flutters and holds less.
constexpr double kFrictionSteps = 32;
// The share of its thickness that wood loses before its cells are flat.
constexpr double kPadPorosity = 0.6;

// How far the pad must be crushed to carry this squeeze. It carries crushing_stress/(1 − crushed/pores).
double crushing_of(const Pad& pad, double squeeze, double stiffness_per_area) {
  const double pores = kPadPorosity * pad.thickness;
  const double elastic_limit = pad.crushing_stress / stiffness_per_area;
  return (squeeze + pores - std::sqrt((squeeze - pores) * (squeeze - pores) + 4 * elastic_limit * pores)) / 2;
}

double area_of(const Bearing& bearing) {
  double area = 0;
  for (const BearingPoint& point : bearing.points) area += point.area;
  return area;
}

}  // namespace

BearingContact::BearingContact(std::span<const Bearing> bearings, double layer_stiffness, bool is_dynamic)
    : bearings_(bearings) {
  for (const Bearing& bearing : bearings) {
    const double of_pad = bearing.pad ? bearing.pad->thickness / bearing.pad->young_modulus : 0;
    const double give = bearing.is_packed ? kPackingGive : is_dynamic ? kDynamicGive : kStaticGive;
    const double normal = 1 / (give / layer_stiffness + of_pad);
    // A stiffer tangential spring would weigh on the nodes that slide.
    const double tangential = std::min(normal, layer_stiffness);
    for (const BearingPoint& point : bearing.points)
      states_.push_back({.stiffness = normal * point.area, .sticking = {.stiffness = tangential * point.area}});
    Packing& packing = packings_.emplace_back();
    if (!bearing.is_packed) continue;
    const double area = area_of(bearing);
    for (const BearingPoint& point : bearing.points) add_scaled(point.squeeze, point.area / area, packing.mean_squeeze);
    packing.mean_squeeze = merged(std::move(packing.mean_squeeze));
    packing.gain = kPackingGive / kMeanPackingGive - 1;
    packing.stiffness = packing.gain * normal * area;
  }
}

void BearingContact::move(const Bearing& bearing, const BearingPoint& point, double advance,
                          std::span<const double> displacements, State& state, std::span<double> forces) {
  const double squeeze = dot(point.squeeze, displacements);
  if (is_linear_) {
    add_to(forces, point.squeeze, state.stiffness * (squeeze + advance));
    for (const Pattern& slide : point.slide)
      add_to(forces, slide, state.sticking.stiffness * dot(slide, displacements));
    return;
  }
  if (bearing.pad)
    state.crushed = std::max(state.crushed, crushing_of(*bearing.pad, squeeze, state.stiffness / point.area));
  const double force = state.stiffness * std::max(0.0, squeeze + advance - state.crushed);
  normal_work_ += (force + state.force) / 2 * (squeeze - state.squeeze);
  state.squeeze = squeeze;
  state.force = force;
  add_to(forces, point.squeeze, force);
  const double slip = state.sticking.slip;
  state.smoothed[0] = std::lerp(state.smoothed[0], force, 1 / kFrictionSteps);
  state.smoothed[1] = std::lerp(state.smoothed[1], state.smoothed[0], 1 / kFrictionSteps);
  const double steady_force = std::max(0.0, 2 * state.smoothed[0] - state.smoothed[1]);  // It does not lag on a ramp.
  state.sticking.move(point.slide, displacements, bearing.friction.coefficient(slip) * steady_force, forces,
                      friction_work_);
  if (force == 0) state.sticking.slip = slip;  // Surfaces that are apart do not wear.
}

void BearingContact::add_forces(const Step& step, std::span<double> forces) {
  auto state = states_.begin();
  for (std::size_t i = 0; i < bearings_.size(); ++i) {
    const double advance = packings_[i].gain * dot(packings_[i].mean_squeeze, step.displacements);
    for (const BearingPoint& point : bearings_[i].points)
      move(bearings_[i], point, advance, step.displacements, *state++, forces);
  }
}

// What a pad dissipates is the rig's, and no work of fracture.
void BearingContact::add_energies(Energies& energies) {
  double stored = 0;
  for (const State& state : states_) stored += state.force * (state.squeeze - state.crushed) / 2;
  energies.internal_work.normal += stored;
  energies.stored.normal += stored;
  energies.losses += friction_work_ + normal_work_ - stored;
}

void BearingContact::transfer(StateArchive& archive) { archive(states_, normal_work_, friction_work_); }

std::unique_ptr<Element> BearingContact::linearised(Stiffness /*which*/) const {
  auto closed = std::make_unique<BearingContact>(*this);
  closed->is_linear_ = true;
  return closed;
}

void BearingContact::add_stiffness(const StiffnessSink& sink) const {
  auto state = states_.begin();
  for (const Bearing& bearing : bearings_) {
    for (const BearingPoint& point : bearing.points) {
      const double sticking = state->sticking.stiffness;
      add_spring_stiffness(std::array{point.squeeze, point.slide[0], point.slide[1]},
                           std::array{state->stiffness, sticking, sticking}, sink);
      ++state;
    }
  }
  for (const Packing& packing : packings_)
    add_spring_stiffness(std::span(&packing.mean_squeeze, 1), std::span(&packing.stiffness, 1), sink);
}

// A platen that is free needs some mass. It weighs as much as the nodes that it touches.
void BearingContact::add_masses(std::span<double> masses) const {
  for (const Bearing& bearing : bearings_) {
    if (bearing.is_head) continue;
    std::set<Dof> touched;
    std::array<double, kDofsPerBody> moments{};
    for (const BearingPoint& point : bearing.points) {
      for (const Pattern& pattern : {point.squeeze, point.slide[0], point.slide[1]}) {
        for (const auto& [dof, weight] : pattern) {
          const std::size_t body = dof / kDofsPerBody;
          if (body == bearing.body) moments[dof % kDofsPerBody] += point.area * weight * weight;
          if (body != bearing.body) touched.insert(dof_of(body, 0));
        }
      }
    }
    double mass = 0;
    for (const Dof dof : touched) mass += masses[dof];
    for (int k = 0; k < kDofsPerBody; ++k) masses[dof_of(bearing.body, k)] += mass * moments[k] / area_of(bearing);
  }
}

}  // namespace ldpm
