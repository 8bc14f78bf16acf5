#pragma once

#include <vector>

namespace ldpm {

class Random;

// The sieve curve F(d) = (d/da)^nF, of which the part above d0 is simulated.
struct Grading {
  double min_size;            // d0, mm
  double max_size;            // da, mm
  double fuller_exponent;     // nF
  double aggregate_fraction;  // va, the volume fraction of all aggregate, simulated or not
};

// va0, the volume fraction of the aggregate above d0.
double simulated_fraction(const Grading& grading);

// The mean of d^power over the particles.
double diameter_moment(const Grading& grading, int power);

// The diameters of the particles in `volume` mm³, largest first; at least one. Cusatis et al. 2011, section 2.1.
std::vector<double> sample_diameters(const Grading& grading, double volume, Random& random);

}  // namespace ldpm
