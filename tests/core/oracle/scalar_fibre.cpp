#include "tests/core/oracle/scalar_fibre.h"

#include <algorithm>

namespace ldpm {

double ScalarFibre::pull_out_force(double slip, double length) const {
  const double sliding = slip - (slip_per_square * length + slip_per_length) * length;
  if (sliding < 0 && length > 0) return std::sqrt(debonding_factor * (kind.bond_stress * slip + kind.debonding_energy));
  return friction * std::max(0.0, length - std::max(0.0, sliding)) * std::max(0.0, 1 + hardening * sliding);
}

Vec3 ScalarFibre::bridge(const Embedment& fibre, const Vec3& opening, PullState& state) const {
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

  const double angle = std::acos(std::clamp(dot(span, direction) * inverse_reach, -1.0, 1.0));
  force *= std::exp(kind.snubbing * angle);
  state.is_gone = force > kind.area() * kind.strength * std::exp(-kind.rupture_weakening * angle);
  if (state.is_gone) return {};
  state.stress = static_cast<float>(force / kind.area());
  const Vec3 bridging = force * inverse_reach * span;
  state.spall = std::max(state.spall, static_cast<float>(fibre.spall_per_force * bridging.x));
  return bridging;
}

}  // namespace ldpm
