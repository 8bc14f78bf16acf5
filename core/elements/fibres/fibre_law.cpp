#include "core/elements/fibres/fibre_law.h"

#include <numbers>

namespace ldpm {

using std::numbers::pi;

double FibreKind::area() const { return pi * diameter * diameter / 4; }

FibreLaw::FibreLaw(const FibreKind& kind)
    : kind_(kind),
      inverse_area_(1 / kind.area()),
      debonding_factor_(pi * pi * kind.young_modulus * std::pow(kind.diameter, 3) / 2),
      friction_(pi * kind.diameter * kind.bond_stress),
      slip_per_square_(2 * kind.bond_stress / (kind.young_modulus * kind.diameter)),
      slip_per_length_(std::sqrt(8 * kind.debonding_energy / (kind.young_modulus * kind.diameter))),
      hardening_(kind.slip_hardening / kind.diameter) {
  for (int i = 0; i < std::ssize(bends_); ++i) {
    const double angle = 2 * std::asin(std::min(1.0, 1.0 * i / kBends));
    bends_[i] = {
        static_cast<float>(std::exp(kind.snubbing * angle)),
        static_cast<float>(std::min(1e30, kind.area() * kind.strength) * std::exp(-kind.rupture_weakening * angle))};
  }
}

double FibreLaw::spall_per_force(double cosine, double tensile_strength) const {
  return std::sqrt(std::max(0.0, 1 - cosine) / 2) /
         (kind_.spalling * tensile_strength * kind_.diameter * (1 + cosine) / 2);
}

Vec3 FibreLaw::bridge(const Embedment& fibre, const Vec3& opening, PullState& state) const {
  state.stress = 0;
  if (state.is_gone) return {};
  const Vec3 direction{fibre.direction[0], fibre.direction[1], fibre.direction[2]};
  const Vec3 span = opening + 2.0 * state.spall * direction;
  const double reach = norm(span);
  const double slip = reach - 2.0 * state.spall;
  if (!(slip > 0 && std::isfinite(slip))) return {};
  const double inverse_reach = 1 / reach;

  // The sides are two springs in series. One that the force would take past its curve softens to the secant there.
  std::array<double, 2> compliances = {std::max(state.compliances[0], fibre.first_compliance),
                                       std::max(state.compliances[1], fibre.first_compliance)};
  double force = slip / (compliances[0] + compliances[1]);
  for (int side = 0; side < 2; ++side) {
    const double own_slip = compliances[side] * force;
    const double limit = pull_out_force(own_slip, fibre.lengths[side] - state.spall);
    if (limit >= force) continue;
    state.is_gone = !(limit > 1e-20);
    if (state.is_gone) return {};
    compliances[side] = own_slip / limit;
    state.compliances[side] = static_cast<float>(compliances[side]);
  }
  force = slip / (compliances[0] + compliances[1]);

  const auto cosine = static_cast<float>(dot(span, direction) * inverse_reach);
  const float place = kBends * std::sqrt(std::clamp((1 - cosine) / 2, 0.0F, 1.0F));
  const Bend* bend = &bends_[static_cast<int>(place)];
  const float share = place - static_cast<float>(static_cast<int>(place));
  force *= bend[0].snubbing + share * (bend[1].snubbing - bend[0].snubbing);
  state.is_gone = force > bend[0].breaking_force + share * (bend[1].breaking_force - bend[0].breaking_force);
  if (state.is_gone) return {};
  state.stress = static_cast<float>(force * inverse_area_);
  const Vec3 bridging = force * inverse_reach * span;
  state.spall = std::max(state.spall, static_cast<float>(fibre.spall_per_force * bridging.x));
  return bridging;
}

}  // namespace ldpm
