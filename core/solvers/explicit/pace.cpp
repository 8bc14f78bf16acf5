#include "core/solvers/explicit/pace.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace ldpm {
namespace {

constexpr double kMinTickSteps = 8;
constexpr double kRowsPerTick = 6;
constexpr double kFixedRows = 400;
// A ramp of fixed length speeds up over two ticks, which is 5% of it, and slows down likewise.
constexpr double kFixedTicks = 40;

// Kinetic energy over the energy that sets the scale of the response. The error of a curve goes with its root.
constexpr double kCruisingEnergyRatio = 1.2e-3;
constexpr double kTailEnergyRatio = 4e-3;
// Far along a ramp, where little changes any more, each tick may add this share to the travel so far.
constexpr double kTailGrowth = 0.04;
// The pace drops when energy is dissipated this many times faster than in steady plastic flow, as in a steep descent.
constexpr double kDissipationAllowance = 1.5;
// It also drops when more than this share of the peak load goes into kinetic energy, as when a specimen splits.
constexpr double kInertialShare = 0.003;
constexpr double kSlowest = 0.15;
// Speeding up again costs kinetic energy too, so it is done gently.
constexpr double kRecovery = 1.03;
constexpr double kApproach = 0.3;  // the share of what is left of a ramp that one tick may cover

double spline(const std::array<double, 4>& p, double t) {
  const double s = 1 - t;
  return (s * s * s * p[0] + (4 - 3 * t * t * (1 + s)) * p[1] + (4 - 3 * s * s * (1 + t)) * p[2] + t * t * t * p[3]) /
         6;
}

// In proportion to each ramp's elastic travel.
std::vector<std::uint64_t> share_steps(const std::vector<Ramp>& ramps, std::uint64_t steps) {
  double total = 0;
  for (const Ramp& ramp : ramps) total += std::sqrt(ramp.energy);
  std::vector<std::uint64_t> shares;
  double travel = 0;
  std::uint64_t given = 0;
  for (const Ramp& ramp : ramps) {
    travel += std::sqrt(ramp.energy);
    const std::uint64_t due = std::llround(static_cast<double>(steps) * (total > 0 ? travel / total : ramp.end));
    shares.push_back(due > given ? due - given : 1);
    given += shares.back();
  }
  return shares;
}

}  // namespace

void Pace::begin_stage(std::vector<Ramp> ramps, double time_step, std::optional<std::uint64_t> steps) {
  ramps_ = std::move(ramps);
  fixed_steps_ = steps ? share_steps(ramps_, *steps) : std::vector<std::uint64_t>();
  time_step_ = time_step;
  state_ = {};
}

void Pace::begin_ramp() {
  const double period_steps = ramps_[state_.ramp].period / time_step_;
  tick_steps_ = std::round(std::max(kMinTickSteps, period_steps * ramps_[state_.ramp].ringing));
  double row_steps = tick_steps_ / kRowsPerTick;
  if (!fixed_steps_.empty()) {
    const auto steps = static_cast<double>(fixed_steps_[state_.ramp]);
    tick_steps_ = steps / kFixedTicks;
    row_steps = std::max(steps / kFixedRows, std::min(kMinTickSteps, tick_steps_));
  }
  row_steps_ = std::max<std::uint64_t>(1, std::llround(row_steps));
}

Increment Pace::next(const Energies& energies) {
  if (state_.step == 0) begin_ramp();
  const double time = static_cast<double>(++state_.step) / tick_steps_;
  while (time > static_cast<double>(state_.ticks) && state_.points[1] < 1) begin_tick(energies);
  const double within_tick = time - static_cast<double>(state_.ticks - 1);
  const bool arrived =
      fixed_steps_.empty() ? state_.points[1] >= 1 && within_tick >= 1 : state_.step == fixed_steps_[state_.ramp];
  const Ramp& ramp = ramps_[state_.ramp];
  if (!arrived) {
    return {.fraction = std::lerp(ramp.begin, ramp.end, spline(state_.points, within_tick)),
            .ends_row = state_.step % row_steps_ == 0};
  }
  state_ = {.ramp = state_.ramp + 1};
  return {.fraction = ramp.end, .ends_row = true, .ends_ramp = true, .ends_stage = state_.ramp == ramps_.size()};
}

void Pace::begin_tick(const Energies& energies) {
  const double stride = fixed_steps_.empty() ? adaptive_stride(energies) : 1 / (kFixedTicks - 2);
  const auto [dropped, first, second, third] = state_.points;
  state_.points = {first, second, third, std::min(1.0, third + stride)};
  ++state_.ticks;
}

double Pace::adaptive_stride(const Energies& energies) {
  const Ramp& ramp = ramps_[state_.ramp];
  const double dissipation = energies.dissipated() - std::exchange(memory_.dissipated, energies.dissipated());
  const double kinetic_gain = energies.kinetic - std::exchange(memory_.kinetic, energies.kinetic);
  memory_.peak_stored = std::max(memory_.peak_stored, energies.stored.total());
  if (ramp.energy <= 0) return 1;

  // Moving the whole ramp in one tick would take the kinetic energy ramp.energy / phase².
  const double phase = 2 * std::numbers::pi * ramp.ringing;
  const auto stride_for = [&](double kinetic) { return phase * std::sqrt(kinetic / ramp.energy); };
  if (state_.ticks == 0) state_.work_before = energies.internal_work.total();
  const double work = std::max(0.0, energies.internal_work.total() - state_.work_before);
  const double scale = std::max({ramp.energy * ramp.linear_share * ramp.linear_share, memory_.peak_stored, work / 2});
  const double cruising = stride_for(kCruisingEnergyRatio * scale);
  if (state_.ticks <= 2) return cruising;
  const double wanted =
      std::max(cruising, std::min(kTailGrowth * state_.points[3], stride_for(kTailEnergyRatio * work)));

  // The energies answer to the stride of two ticks ago, which is the one that the spline has just run. Dissipation goes
  // with the stride, and the gain in kinetic energy with its cube.
  const double felt = state_.points[2] - state_.points[1];
  const double allowed_dissipation = kDissipationAllowance * 2 * phase * std::sqrt(kCruisingEnergyRatio) * scale;
  const double allowed_gain = kInertialShare * 2 * std::sqrt(ramp.energy * scale) * felt;
  double limit = wanted;
  if (dissipation > 0) limit = std::min(limit, felt * allowed_dissipation / dissipation);
  if (kinetic_gain > 0) limit = std::min(limit, felt * std::sqrt(allowed_gain / kinetic_gain));
  state_.restraint = std::max(kSlowest, std::min(kRecovery * state_.restraint, limit / wanted));
  // Stopping within one tick would show as a dip in the load, so the end is approached over several.
  const double stride = state_.restraint * wanted;
  return std::clamp(kApproach * (1 - state_.points[3]), kSlowest * stride, stride);
}

}  // namespace ldpm
