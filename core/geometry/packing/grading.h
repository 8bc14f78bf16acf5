#pragma once

#include <vector>

namespace ldpm {

class Random;

struct Sieve {
  double size;     // mm
  double passing;  // the fraction of all aggregate
  bool operator==(const Sieve&) const = default;
};

struct SizeClass {
  double size;      // mm
  double fraction;  // ψ, of all aggregate
};

// A sieve curve F(d), of which the part above d0 is simulated. It is measured, or made of a few sizes, or else
// Fuller's (d/da)^nF.
struct Grading {
  double min_size;                      // d0, mm
  double max_size;                      // da, mm
  double fuller_exponent;               // nF
  double aggregate_fraction;            // va, the volume fraction of all aggregate, simulated or not
  std::vector<Sieve> sieves = {};       // ascending; if there are any, nF does not apply
  std::vector<SizeClass> classes = {};  // descending; likewise
};

// F(d): the fraction of all aggregate that passes a sieve of `size` mm. A measured curve is straight between its sieves
// on a logarithmic axis of size, and is scaled to reach 1 at da.
double target_passing(const Grading& grading, double size);

// va0, the volume fraction of the aggregate above d0.
double simulated_fraction(const Grading& grading);

// The mean of d^power over the particles.
double diameter_moment(const Grading& grading, int power);

// The diameters of the particles in `volume` mm³, largest first; at least one. Cusatis et al. 2011, section 2.1.
std::vector<double> sample_diameters(const Grading& grading, double volume, Random& random);

}  // namespace ldpm
