#pragma once

#include <span>
#include <variant>
#include <vector>

#include "core/geometry/mesostructure.h"
#include "tests/core/oracle/oracle_facet.h"

namespace ldpm {

// The internal forces of a mesh, tet by tet and facet by facet in plain double precision, as the paper writes them.
class ScalarLattice {
 public:
  using Parameters = std::variant<ConcreteParameters, RockParameters>;

  ScalarLattice(const Mesostructure& mesh, const Parameters& parameters);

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

  Parameters parameters_;
  std::vector<Element> elements_;
};

}  // namespace ldpm
