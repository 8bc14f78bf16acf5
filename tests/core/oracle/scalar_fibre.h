#pragma once

#include "core/elements/fibres/fibre_law.h"

namespace ldpm {

struct PullState {
  std::array<float, 2> compliances{};  // the secants of the two sides, which only grow
  float spall = 0;                     // sf, mm
  float stress = 0;                    // MPa
  bool is_gone = false;                // It has broken or come out.
};

// The pull-out law in plain double precision, against which the kernel is checked.
class ScalarFibre : public FibreLaw {
 public:
  using FibreLaw::FibreLaw;

  // The force on one side, of this embedded length, when it has slipped so far for the first time.
  double pull_out_force(double slip, double length) const;
  // The force across a crack with this opening.
  Vec3 bridge(const Embedment& fibre, const Vec3& opening, PullState& state) const;
};

}  // namespace ldpm
