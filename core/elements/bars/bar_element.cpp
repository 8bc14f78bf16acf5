#include "core/elements/bars/bar_element.h"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "core/base/elasticity.h"
#include "core/base/parallel.h"
#include "core/base/state_archive.h"
#include "core/mechanics/line_patch.h"
#include "core/mechanics/motion.h"
#include "core/mechanics/springs.h"

namespace ldpm {
namespace {

constexpr double kRigidity = 4;  // of a perfect bond, over the concrete's own stiffness

double size_of(const std::array<double, 6>& values) {
  return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0));
}

double bonded_area(const BarTie& tie, const BarKind& kind) { return kind.perimeter() * tie.length; }

// Malvar 1998, which holds from 10⁻⁴ to 225/s, and for yield stresses from 290 to 710 MPa.
double dynamic_increase(double yield_stress, double rate) {
  return std::pow(std::clamp(std::abs(rate), 1e-4, 225.0) / 1e-4,
                  std::max(0.0, 0.074 - 0.04 * std::max(yield_stress, 290.0) / 414));
}

// A bend is taken to be wide enough to turn the bar's whole force, as the codes require.
double bearing_limit(const BarTie& tie, const BarKind& kind) {
  return kind.bearing_strength * std::max(kind.diameter, kind.width) * tie.length +
         tie.bend * kind.area() * kind.yield_stress;
}

}  // namespace

Bars::Bars(const BarMesh& mesh, double concrete_modulus)
    : mesh_(mesh),
      concrete_modulus_(concrete_modulus),
      beams_(mesh.beams.size()),
      ties_(mesh.ties.size()),
      axial_forces_(mesh.beams.size()),
      is_at_break_(mesh.positions.size()) {
  for (const BarTie& tie : mesh.ties) {
    tie_nodes_.push_back(tie.node() - mesh.first_node);
    const BarKind& kind = kind_of(tie);
    TieRates& rates = rates_.emplace_back(TieRates{0, concrete_modulus * tie.length});
    if (tie.grip == BarTie::Grip::kRigid) rates.along = kRigidity * rates.across;
    if (tie.grip == BarTie::Grip::kBond) rates.along = kind.bond->stiffness() * bonded_area(tie, kind);
    if (tie.grip == BarTie::Grip::kBond && !tie.spread.empty()) rates.radial = std::numbers::pi * rates.across;
  }
}

// The section yields when the size of its scaled stresses reaches fy, and hardens kinematically. So the axial force is
// exact, the shear is near von Mises's, and the plastic moment is 18% above that of a round section.
void Bars::update_beam(std::size_t index, const Step& step) {
  const Beam& beam = moving().beams[index];
  const BarKind& kind = mesh_.kinds[beam.kind];
  BeamState& state = beams_[index];
  const double modulus = kind.young_modulus;
  const double hardening = modulus * kind.hardening / (modulus - kind.hardening);
  std::array<double, 6> strain;
  std::array<double, 6> excess;
  for (int k = 0; k < 6; ++k) {
    strain[k] = dot(beam.strains[k], step.displacements);
    if (k == 0 && !free_stretches_.empty()) strain[k] -= free_stretches_[index].at(step.ramp);
    excess[k] = modulus * strain[k] - (modulus + hardening) * state.plastic_strain[k];
  }
  const double size = size_of(excess);
  double yield_stress = kind.yield_stress;
  if (step.rate.in_bars && step.duration > 0) {
    state.rate = std::lerp(state.rate, (strain[0] - state.strain[0]) / step.duration, 1 / kRateSteps);
    if (size > yield_stress) yield_stress *= dynamic_increase(yield_stress, state.rate);
  }
  const double flow =
      is_linear_ || kind.is_brittle || size <= yield_stress ? 0 : (1 - yield_stress / size) / (modulus + hardening);
  state.is_broken = !is_linear_ && (state.is_broken || strain[0] > kind.rupture_strain ||
                                    (kind.is_brittle && size > kind.yield_stress));
  for (int k = 0; k < 6; ++k) {
    state.plastic_strain[k] += flow * excess[k];
    const double stress = state.is_broken ? 0 : modulus * (strain[k] - state.plastic_strain[k]);
    state.work += (stress + state.stress[k]) / 2 * (strain[k] - state.strain[k]);
    state.stress[k] = stress;
  }
  state.strain = strain;
  state.largest_stress = std::max(state.largest_stress, std::abs(state.stress[0]));
  axial_forces_[index] = kind.area() * state.stress[0];
}

void Bars::update_tie(std::size_t index, std::span<const double> displacements) {
  const BarTie& tie = moving().ties[index];
  TieState& state = ties_[index];
  const Vec3 gap{dot(tie.gap[0], displacements), dot(tie.gap[1], displacements), dot(tie.gap[2], displacements)};
  const double slip = dot(gap, tie.tangent);
  double pull = rates_[index].along * slip;
  if (tie.grip == BarTie::Grip::kBond && !is_linear_) {
    state.largest_slip = std::max(state.largest_slip, std::abs(slip));
    const double limit = bonded_area(tie, kind_of(tie)) * kind_of(tie).bond->envelope(state.largest_slip);
    const TieRates& rates = rates_[index];
    const double trial = state.pull + rates.along * (slip - state.slip);
    const double strength = bonded_area(tie, kind_of(tie)) * kind_of(tie).bond->strength;
    pull = rates.radial == 0 ? std::clamp(trial, -limit, limit)
                             : state.wedge.pull({rates.along, rates.radial, strength, kind_of(tie).diameter}, trial,
                                                limit, dot(tie.spread, displacements));
  }
  const Vec3 offset = gap - slip * tie.tangent;
  Vec3 bearing = rates_[index].across * offset;
  if (!is_linear_) {
    bearing = state.bearing + rates_[index].across * (offset - state.offset);
    const double limit = bearing_limit(tie, kind_of(tie));
    if (dot(bearing, bearing) > limit * limit) bearing = limit * normalized(bearing);
  }
  // The concrete around such a node lies on both sides of the crack, so the stub would still bridge that.
  if (is_at_break_[tie_nodes_[index]]) {
    pull = 0;
    bearing = {};
  }
  state.pull_work += (pull + state.pull) / 2 * (slip - state.slip);
  state.bearing_work += dot(bearing + state.bearing, offset - state.offset) / 2;
  state.force = pull * tie.tangent + bearing;
  state.offset = offset;
  state.bearing = bearing;
  state.slip = slip;
  state.pull = pull;
}

void Bars::add_forces(const Step& step, std::span<double> forces) {
  if (!frames_) return add_small_forces(step, forces);
  Step local = step;
  local.displacements = frames_->follow(step.displacements);
  add_small_forces(local, frames_->forces());
  frames_->add_forces_to(forces);
}

void Bars::add_small_forces(const Step& step, std::span<double> forces) {
  const BarMesh& patterns = moving();
  const std::span<const double> displacements = step.displacements;
  constexpr std::size_t kGrain = 512;
  parallel_for(beams_.size(), kGrain, [&](std::size_t i) { update_beam(i, step); });
  for (std::size_t i = 0; i < beams_.size(); ++i) {
    if (!beams_[i].is_broken) continue;
    for (const NodeIndex node : {mesh_.beams[i].from, mesh_.beams[i].to}) is_at_break_[node - mesh_.first_node] = true;
  }
  parallel_for(ties_.size(), kGrain, [&](std::size_t i) { update_tie(i, displacements); });
  for (std::size_t i = 0; i < beams_.size(); ++i) {
    const double volume = volume_of(mesh_.beams[i]);
    for (int k = 0; k < 6; ++k) add_to(forces, patterns.beams[i].strains[k], volume * beams_[i].stress[k]);
  }
  for (std::size_t i = 0; i < ties_.size(); ++i) {
    for (int axis = 0; axis < 3; ++axis) add_to(forces, patterns.ties[i].gap[axis], ties_[i].force[axis]);
    if (rates_[i].radial == 0) continue;
    const Pattern& spread = patterns.ties[i].spread;
    const double closing = has_closed_wedges_ ? rates_[i].radial * dot(spread, displacements) : -ties_[i].wedge.force();
    if (closing != 0) add_to(forces, spread, closing);
  }
}

void Bars::age(const AgeTurn& turn, AgeTally& /*tally*/) {
  free_stretches_.resize(beams_.size());
  age_bars(mesh_, turn.next, axial_forces_, free_stretches_);
}

void Bars::add_energies(Energies& energies) {
  for (std::size_t i = 0; i < beams_.size(); ++i) {
    const Beam& beam = mesh_.beams[i];
    energies.internal_work.normal += volume_of(beam) * beams_[i].work;
    energies.stored.normal +=
        volume_of(beam) * std::pow(size_of(beams_[i].stress), 2) / (2 * mesh_.kinds[beam.kind].young_modulus);
  }
  for (std::size_t i = 0; i < ties_.size(); ++i) {
    const TieState& tie = ties_[i];
    energies.internal_work += {tie.bearing_work + tie.wedge.work(), tie.pull_work};
    if (rates_[i].radial > 0) energies.stored.normal += std::pow(tie.wedge.force(), 2) / (2 * rates_[i].radial);
    energies.stored += {dot(tie.bearing, tie.bearing) / (2 * rates_[i].across),
                        rates_[i].along > 0 ? tie.pull * tie.pull / (2 * rates_[i].along) : 0};
  }
}

void Bars::transfer(StateArchive& archive) { archive(beams_, ties_, axial_forces_, free_stretches_, peak_beams_); }

std::unique_ptr<Element> Bars::linearised(Stiffness which) const {
  auto linear = std::make_unique<Bars>(mesh_, concrete_modulus_);
  linear->is_linear_ = true;
  linear->has_closed_wedges_ = which == Stiffness::kStiffest;
  return linear;
}

void Bars::add_stiffness(const StiffnessSink& sink) const {
  for (const Beam& beam : mesh_.beams) {
    std::array<double, 6> rates;
    rates.fill(mesh_.kinds[beam.kind].young_modulus * volume_of(beam));
    add_spring_stiffness(beam.strains, rates, sink);
  }
  for (std::size_t i = 0; i < ties_.size(); ++i) {
    const BarTie& tie = mesh_.ties[i];
    const Vec3 side = across(tie.tangent);
    add_spring_stiffness(
        std::array{tie.gap_along(tie.tangent), tie.gap_along(side), tie.gap_along(cross(tie.tangent, side))},
        std::array{rates_[i].along, rates_[i].across, rates_[i].across}, sink);
    if (rates_[i].radial > 0) add_spring_stiffness(std::span(&tie.spread, 1), std::span(&rates_[i].radial, 1), sink);
  }
}

void Bars::add_masses(std::span<double> masses) const {
  for (const Beam& beam : mesh_.beams) {
    const double mass = mesh_.kinds[beam.kind].density * kTonnesPerCubicMillimetre * volume_of(beam) / 2;
    const double gyration_squared = beam.length * beam.length / 12 + std::pow(mesh_.kinds[beam.kind].diameter, 2) / 8;
    for (const NodeIndex node : {beam.from, beam.to}) {
      for (int k = 0; k < kDofsPerBody; ++k) masses[dof_of(node, k)] += k < 3 ? mass : mass * gyration_squared;
    }
  }
}

double Bars::elastic_share(std::span<const double> displacements) const {
  double overload = 1;
  for (const Beam& beam : mesh_.beams) {
    const BarKind& kind = mesh_.kinds[beam.kind];
    overload =
        std::max(overload, kind.young_modulus * std::abs(dot(beam.strains[0], displacements)) / kind.yield_stress);
  }
  for (const BarTie& tie : mesh_.ties) {
    if (tie.grip != BarTie::Grip::kBond) continue;
    overload =
        std::max(overload, std::abs(dot(tie.gap_along(tie.tangent), displacements)) / kind_of(tie).bond->linear_slip());
  }
  return 1 / overload;
}

double Bars::brittle_use() const {
  double use = 0;
  for (std::size_t i = 0; i < beams_.size(); ++i) {
    const BarKind& kind = mesh_.kinds[mesh_.beams[i].kind];
    if (beams_[i].is_broken) return 0;
    if (kind.is_brittle) use = std::max(use, size_of(beams_[i].stress) / kind.yield_stress);
  }
  return use;
}

bool Bars::has_yet_to_yield() const {
  constexpr double kYieldStrain = 0.002;  // as for the proof stress; a dowel bends plastically long before
  return std::ranges::all_of(beams_,
                             [](const BeamState& beam) { return std::abs(beam.plastic_strain[0]) < kYieldStrain; });
}

void Bars::write_fields(FieldSink& sink) {
  sink.add("bars", [&](const PatchSink& take) {
    const std::vector<BeamState>& states = sink.moment == Moment::kPeak ? peak_beams_ : beams_;
    const auto end = [&](NodeIndex node) {
      return LinePatch::End{mesh_.position(node), Motion(sink.displacements, node).shift};
    };
    LinePatch lines;
    std::vector<float> strains;
    std::vector<float> plastic_strains;
    std::vector<float> breaks;
    for (std::size_t i = 0; i < states.size(); ++i) {
      const Beam& beam = mesh_.beams[i];
      lines.add(end(beam.from), end(beam.to), mesh_.kinds[beam.kind].diameter, states[i].stress[0]);
      strains.push_back(static_cast<float>(states[i].strain[0]));
      plastic_strains.push_back(static_cast<float>(states[i].plastic_strain[0]));
      breaks.push_back(states[i].is_broken ? 1 : 0);
    }
    std::vector<float> slips(states.size());
    const std::span<const double> motions = frames_ ? frames_->follow(sink.displacements) : sink.displacements;
    for (const BarTie& tie : moving().ties)
      slips[tie.beam] += static_cast<float>(dot(tie.gap_along(tie.tangent), motions) / 2);
    Patch patch = std::move(lines).finish();
    patch.element_fields.push_back({"strain", 1, std::move(strains)});
    patch.element_fields.push_back({"plastic_strain", 1, std::move(plastic_strains)});
    patch.element_fields.push_back({"slip", 1, std::move(slips)});
    patch.element_fields.push_back({"broken", 1, std::move(breaks)});
    take(patch);
  });
}

Summary Bars::figures() const {
  double stress = 0;
  double yielded = 0;
  std::uint64_t broken = 0;
  for (const BarMesh::Bar& bar : mesh_.bars) {
    bool is_broken = false;
    for (std::size_t i = bar.first_beam; i < bar.end_beam; ++i) {
      stress = std::max(stress, beams_[i].largest_stress);
      if (size_of(beams_[i].plastic_strain) > 0) yielded += mesh_.copies * mesh_.beams[i].share * mesh_.beams[i].length;
      is_broken = is_broken || beams_[i].is_broken;
    }
    broken += is_broken ? bar.copies : 0;
  }
  return {{"peak_bar_stress_MPa", stress}, {"yielded_bar_length_mm", yielded}, {"broken_bars", broken}};
}

}  // namespace ldpm
