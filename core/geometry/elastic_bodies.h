#pragma once

#include <string>

#include "core/base/elasticity.h"
#include "core/geometry/mesostructure.h"

namespace ldpm {

// A connected mesh of linear tets.
struct ElasticPart {
  std::vector<Tet> tets;
  ElasticConstants constants = {};
  double density = 0;                  // kg/m³
  double tensile_strength = HUGE_VAL;  // MPa
  std::string key;                     // of the job, for messages; empty for the plate of a platen
  bool is_of_specimen = false;         // It is cut from it, so regions and imposed strains apply.
  std::uint8_t material = 0;           // whose constants it takes, unless it has its own

  // Tet i swells by shares[i] times the value of that degree of freedom.
  struct Strain {
    std::uint32_t dof;
    std::vector<float> shares;
  };
  std::vector<Strain> strains;

  // It then creeps and shrinks as the lattice does.
  bool is_concrete() const {
    constexpr double kStiffestConcrete = 80e3;  // MPa
    return !key.empty() && !(constants.young_modulus > kStiffestConcrete);
  }
};

// A node that moves with a point of a triangle on the other side of an interface (Cusatis et al. 2006, Eq. 18).
struct Tie {
  NodeIndex slave;
  Triangle masters;
  std::array<double, 3> weights;
};

// The finite elements that are joined to a lattice. Their nodes are numbered on from the lattice's, and may be among
// them. Without parts, it is all empty.
struct ElasticBodies {
  std::vector<Vec3> positions;     // of all nodes, the lattice's too
  std::size_t specimen_nodes = 0;  // the first of them; the rest belong to platens
  std::vector<ElasticPart> parts;
  std::vector<Tie> ties;
  std::vector<Triangle> skin;  // of the lattice and the parts together
};

// Of the lattice and its parts together, whether or not it has any.
inline const std::vector<Vec3>& joint_positions(const Mesostructure& lattice, const ElasticBodies& bodies) {
  return bodies.parts.empty() ? lattice.positions : bodies.positions;
}
inline std::vector<Triangle> joint_skin(const Mesostructure& lattice, const ElasticBodies& bodies) {
  return bodies.parts.empty() ? boundary_of(lattice) : bodies.skin;
}

// Leaves in `mesh` the tets that lie wholly in the box, and returns the others as parts that share its nodes.
ElasticBodies split_at_box(Mesostructure& mesh, const Bounds& box);

// Adds `piece` as a part, tied to all that it touches. Of two meshes that meet, the finer follows the coarser, so that
// the load spreads over all its nodes. Throws InputError, at the part's key, if it overlaps them or touches nothing.
void tie_on(const Mesostructure& lattice, const Mesostructure& piece, ElasticPart part, ElasticBodies& bodies);

}  // namespace ldpm
