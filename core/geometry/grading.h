#pragma once

namespace ldpm {

// The sieve curve F(d) = (d/da)^nF, of which the part above d0 is simulated.
struct Grading {
  double min_size;            // d0, mm
  double max_size;            // da, mm
  double fuller_exponent;     // nF
  double aggregate_fraction;  // va, the volume fraction of all aggregate, simulated or not
};

}  // namespace ldpm
