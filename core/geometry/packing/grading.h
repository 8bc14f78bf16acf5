#pragma once

#include <vector>

#include "core/geometry/shapes/shape_surface.h"

namespace ldpm {

struct Sieve {
  double size;     // mm
  double passing;  // the fraction of all aggregate
  bool operator==(const Sieve&) const = default;
};

struct SizeClass {
  double size;      // mm
  double fraction;  // ψ, of all aggregate
};

// How closely nodes are placed. The first three are over d0, and of Cusatis et al. 2011, section 2.
struct PackingRules {
  double surface_spacing = kSurfaceSpacing;     // ξs
  double surface_node_size = kSurfaceNodeSize;  // δs
  double particle_gap = 0.2;                    // ζ
  double surface_node_radius = 0.5;             // ξ, over da; for struts, in place of the others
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
  PackingRules rules = {};
};

// Throws InputError if it has no particles to give.
void check_grading(const Grading& grading);

// F(d): the fraction of all aggregate that passes a sieve of `size` mm. A measured curve is straight between its sieves
// on a logarithmic axis of size, and is scaled to reach 1 at da.
double target_passing(const Grading& grading, double size);

// ψ of each size, by the trapezoidal rule on Fuller's curve (Cusatis et al. 2006, section 2). They may be in any order.
std::vector<double> fuller_fractions(std::span<const double> sizes, double exponent);

// va0, the volume fraction of the aggregate above d0.
double simulated_fraction(const Grading& grading);

// The mean of d^power over the particles.
double diameter_moment(const Grading& grading, int power);

// The diameters of the particles in `volume` mm³, largest first; at least one. Cusatis et al. 2011, section 2.1.
std::vector<double> sample_diameters(const Grading& grading, double volume, Random& random);

}  // namespace ldpm
