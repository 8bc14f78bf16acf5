#pragma once

#include <span>
#include <vector>

#include "core/geometry/mesostructure.h"
#include "tests/core/oracle/oracle_facet.h"

namespace ldpm {

// The internal forces of a mesh, tet by tet and facet by facet in plain double precision, as the paper writes them.
class ScalarLattice {
 public:
  ScalarLattice(const Mesostructure& mesh, const ConcreteParameters& parameters);

  void update(std::span<const double> displacements, std::span<double> forces);

 private:
  struct Contact {
    NodeIndex from;
    NodeIndex to;
    std::array<Vec3, 3> frame;
    Vec3 from_arm;
    Vec3 to_arm;
    double length;
    double area;
    OracleFacet law;
  };
  struct Element {
    Tet nodes;
    std::array<Vec3, 4> gradients;
    std::array<Contact, 12> contacts;
  };

  ConcreteParameters parameters_;
  std::vector<Element> elements_;
};

}  // namespace ldpm
