#include "core/solvers/explicit/pace.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ldpm {
namespace {

constexpr std::uint64_t kRowSteps = 8;

// The errors that the load may have at normal accuracy, over the peak. They are far below the 0.5% and 1% that the
// curve is to keep, because inertia also delays the choice between cracks, and that error stays.
constexpr double kErrorAtPeak = 0.0003;
constexpr double kErrorInTail = 0.003;

// The fewest steps in which the travel, and the work that is dissipated, may grow e-fold. With fewer, the peak would be
// passed before the error showed it coming.
constexpr double kStepsPerTravel = 150;
constexpr double kStepsPerDamage = 800;
// Hardening dissipates too, but needs no care. So the second holds only once the error is this share of the allowed.
constexpr double kOnsetOfError = 1.0 / 60;

// The speed may halve in a row, but recovers only with this power of the travel, as one jump foretells more.
constexpr double kRecovery = 2.5;
// What the slowest pace does not follow is a collapse.
constexpr double kSlowest = 1.0 / 32;
// Where it has been before, a specimen holds few surprises. The speed may then grow by this share in a row.
constexpr double kRecoveryOnReturn = 0.25;

// A reinforced specimen is read by its peak, and by its curve over many cracks. Only the last of them needs a slow
// pace, so the slowest speed is even at first, and grows with the travel only from a few times that of the first crack.
constexpr double kSlowestAtFirstCrack = 1.0 / 4;
constexpr double kStepsPerCrackingTravel = 450;
constexpr double kSlowestIfReinforced = 1.0 / 24;
// A pace delays a failure, and the load gains what it can in that time. On a plateau, that is nothing.
constexpr double kSlowestIfLevel = 1.0 / 3;
constexpr double kLevelBand = 0.03;    // of the load
constexpr double kLevelTravel = 0.12;  // of the travel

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

void Pace::begin_stage(std::vector<Ramp> ramps, std::optional<std::uint64_t> steps) {
  ramps_ = std::move(ramps);
  fixed_steps_ = steps ? share_steps(ramps_, *steps) : std::vector<std::uint64_t>();
  ramp_ = step_ = 0;
  position_ = 0;
}

// It gathers speed evenly over the first 5% of the steps.
double Pace::fixed_position() const {
  constexpr double kStart = 0.05;
  const double time = static_cast<double>(step_) / static_cast<double>(fixed_steps_[ramp_]);
  return (time < kStart ? time * time / (2 * kStart) : time - kStart / 2) / (1 - kStart / 2);
}

// The greatest travel so far, or that to the first crack, as a share of the ramp.
double Pace::travel_scale() const {
  const Ramp& ramp = ramps_[std::min(ramp_, ramps_.size() - 1)];
  return ramp.energy > 0 ? std::max({ramp.linear_share, std::sqrt(peak_stored_ / ramp.energy), position_}) : HUGE_VAL;
}

void Pace::choose_speed() {
  const double wanted = speed_share_ * restraint_ * travel_scale() * std::sqrt(tolerance_) / kStepsPerTravel;
  // The ramp is to end with a row.
  const double left = (1 - position_) / kRowSteps;
  const double speed = left / std::max(1.0, std::ceil(left / wanted - 1e-9));
  if (step_ > 0) kept_momentum_ = speed / speed_;
  speed_ = speed;
}

Increment Pace::next() {
  kept_momentum_ = step_ == 0 ? 0 : 1;
  std::uint64_t row_steps = kRowSteps;
  if (fixed_steps_.empty()) {
    if (step_ % kRowSteps == 0) choose_speed();
    ++step_;
    position_ += speed_;
  } else {
    constexpr double kFixedRows = 400;
    const auto steps = static_cast<double>(fixed_steps_[ramp_]);
    row_steps = std::llround(std::max(steps / kFixedRows, std::clamp<double>(steps / 40, 1, kRowSteps)));
    ++step_;
    position_ = fixed_position();
  }
  past_kinetic_ *= kept_momentum_ * kept_momentum_;
  const Ramp& ramp = ramps_[ramp_];
  const bool arrived = fixed_steps_.empty() ? position_ > 1 - speed_ / 2 : step_ == fixed_steps_[ramp_];
  const bool ends_row = arrived || step_ % row_steps == 0;
  if (!arrived) return {.fraction = std::lerp(ramp.begin, ramp.end, position_), .ends_row = ends_row};
  step_ = 0;
  position_ = 0;
  return {.fraction = ramp.end, .ends_row = true, .ends_stage = ++ramp_ == ramps_.size()};
}

void Pace::approach_break(double use) {
  constexpr double kFinestRow = 0.01;  // of the travel
  const double row = std::max(kFinestRow, (1 - use) / 2);
  restraint_ = std::min(restraint_, row * kStepsPerTravel / (kRowSteps * std::sqrt(tolerance_)));
}

bool Pace::stays_level(const PeakWork& work, double load) {
  const bool has_left = std::abs(work.lead_load - level_load_) > kLevelBand * level_load_ || load < 1 - 2 * kLevelBand;
  if (has_left) level_load_ = work.lead_load;
  level_travel_ = has_left || !(work.of_travel > 0) ? 0 : level_travel_ + work.of_row / work.of_travel;
  return level_travel_ > kLevelTravel;
}

double Pace::least_restraint(bool is_level) const {
  if (!is_reinforced_) return kSlowest;
  if (is_level) return kSlowestIfLevel;
  const double cracking_travels = travel_scale() / ramps_[std::min(ramp_, ramps_.size() - 1)].linear_share;
  return std::clamp(kStepsPerTravel / (kStepsPerCrackingTravel * cracking_travels), kSlowestIfReinforced,
                    kSlowestAtFirstCrack);
}

double Pace::judge_row(const Energies& energies, double kinetic, const PeakWork& work, bool may_level_off) {
  peak_stored_ = std::max(peak_stored_, energies.stored.total());
  // The first rows are judged against the loads at which the specimen will start to crack.
  const Ramp& ramp = ramps_[std::min(ramp_, ramps_.size() - 1)];
  const double stored = std::max(peak_stored_, ramp.energy * ramp.linear_share * ramp.linear_share);
  if (!(stored > 0)) return 0;
  const double whole_work = std::max(work.of_travel, 2 * stored);

  const double window = kErrorWindow * whole_work;
  const double error = std::max(0.0, kinetic - past_kinetic_) / (window + work.of_row / 2);
  past_kinetic_ = std::lerp(past_kinetic_, kinetic, work.of_row / (window + work.of_row));
  const double load = work.of_travel > 0 ? work.at_present_load / work.of_travel : 1;
  const double local_excess = error * std::max(load / kErrorAtPeak, 1 / kErrorInTail);
  const double mean_excess = kinetic / whole_work / kErrorInTail;

  const double before = std::exchange(dissipated_, energies.dissipated());
  const double damage = (dissipated_ - before) / (stored + std::max(0.0, before)) * kStepsPerDamage / kRowSteps;
  const double damage_excess = std::min(damage * damage, local_excess / kOnsetOfError);

  const double factor = std::sqrt(tolerance_ / std::max({local_excess, mean_excess, damage_excess}));
  const double recovery = work.retraces ? kRecoveryOnReturn : 0;
  const double most = 1 + recovery + kRecovery * restraint_ * kRowSteps / kStepsPerTravel;
  // A sudden rise to the least would shake the specimen.
  const double least =
      std::min(least_restraint(stays_level(work, load) && may_level_off), (1 + kRecoveryOnReturn) * restraint_);
  restraint_ = std::clamp(restraint_ * std::clamp(factor, 0.5, most), std::max(kSlowest, least), 1.0);
  // A plain specimen finds its pace again as it softens, but a member's next crack gives no such sign.
  if (!work.retraces && is_reinforced_)
    outward_restraint_ = restraint_ = std::min(restraint_, (1 + kRecoveryOnReturn) * outward_restraint_);
  return error;
}

}  // namespace ldpm
