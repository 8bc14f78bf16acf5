#pragma once

#include <span>
#include <vector>

#include "core/geometry/mesostructure.h"
#include "core/laws/confinement_shear/confinement_shear.h"

namespace ldpm {

// Eqs. 10 to 13 of Cusatis et al. 2006 in plain double precision, angle by angle.
class OracleBoundary {
 public:
  explicit OracleBoundary(const ConfinementShearParameters& parameters);

  double strength(double angle) const;
  double at(double angle, double strain, double max_strain, double modulus, double length, double confinement) const;

 private:
  double hyperbola(double angle) const;
  double cap(double angle) const;

  ConfinementShearParameters p_;
  double corner_;
};

// The internal forces of a confinement-shear lattice, strut by strut, as the paper writes them.
class ScalarStruts {
 public:
  ScalarStruts(const Mesostructure& mesh, const ConfinementShearParameters& parameters, double aggregate_stiffness);

  void update(std::span<const double> displacements, std::span<double> forces);

 private:
  struct Strut {
    NodeIndex from;
    NodeIndex to;
    std::vector<std::size_t> tets;
    double area = 0;
    Vec3 contact;
    double modulus = 0;
    double strain = 0;
    double stress = 0;
    double max_normal = 0;
    double max_shear = 0;
  };

  const Mesostructure& mesh_;
  double alpha_;
  OracleBoundary boundary_;
  std::vector<Strut> struts_;
  std::vector<std::array<Vec3, 4>> gradients_;
  std::vector<std::array<Vec3, 3>> slopes_;  // of each tet's ux, uy and uz
};

}  // namespace ldpm
