#pragma once

#include <algorithm>
#include <cmath>

namespace ldpm {

// As a bar slips, the concrete rides up its ribs and is pushed apart. The bond can be no more than adhesion, and the
// friction of that pressure. See docs/bars.md. Forces are in N, and lengths in mm.
class RibWedge {
 public:
  struct Tie {
    double along;     // its stiffness
    double radial;    // likewise
    double strength;  // τmax times its area
    double diameter;
  };

  // Returns the pull. `trial` is what that would be if the tie were elastic, and `envelope` is the limit of pull-out.
  double pull(const Tie& tie, double trial, double envelope, double spread) {
    const double height = kGrip * tie.diameter;
    const double engaged = std::clamp(1 - spread / height, 0.0, 1.0);
    const auto pressure = [&] {
      return tie.radial * std::max(0.0, std::min(height, kSlope * std::abs(ridden_)) - spread);
    };
    const auto limit = [&] {
      return std::min(envelope, engaged * (kAdhesion * tie.strength + kFriction * pressure()));
    };
    // Once the envelope is reached, the concrete between the ribs is sheared off, and rides no higher.
    const double hardening = kFriction * kSlope * tie.radial;
    const double slip =
        std::min((std::abs(trial) - limit()) / (tie.along + hardening), (envelope - limit()) / hardening);
    if (slip > 0) ridden_ += std::copysign(slip, trial);
    const double force = pressure();
    work_ -= (force + force_) / 2 * (spread - spread_);
    force_ = force;
    spread_ = spread;
    return std::clamp(trial, -limit(), limit());
  }

  // All round, on the concrete.
  double force() const { return force_; }
  // That the concrete has done on it.
  double work() const { return work_; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(ridden_, spread_, force_, work_);
  }

 private:
  // They were calibrated together on the Model Code's splitting strengths, with bars of 16 mm in concrete of 38 MPa.
  static constexpr double kAdhesion = 0.4;   // of τmax
  static constexpr double kFriction = 0.22;  // It is above the slope, so that slip always dissipates.
  static constexpr double kSlope = 0.2;
  static constexpr double kGrip = 0.012;  // of the diameter: the spread at which the ribs have let go

  double ridden_ = 0;  // the slip along the ribs' flanks
  double spread_ = 0;
  double force_ = 0;
  double work_ = 0;
};

}  // namespace ldpm
