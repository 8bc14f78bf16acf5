#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/elements/bars/bond_law.h"
#include "core/geometry/tet_locator.h"
#include "core/mechanics/dofs.h"

namespace ldpm {

// What the bars of one row have in common.
struct BarKind {
  std::string name;
  double diameter;       // mm
  double young_modulus;  // MPa
  double yield_stress;
  double hardening = 0;  // the slope after yield, MPa
  double rupture_strain = HUGE_VAL;
  double prestress = 0;
  std::optional<BondLaw> bond;  // It is perfect without one.
  double bearing_strength = 0;  // of the concrete against the bar's side, MPa

  double area() const;
};

struct BarPath {
  std::size_t kind;
  std::vector<Vec3> points;
  bool closed = false;
  std::array<double, 2> debonded{};  // from each end, mm
  std::array<bool, 2> anchored{};    // at its first point and its last
};

// An end that is this share of the bar's diameter from the surface, or nearer, lies on it.
inline constexpr double kOnFace = 0.25;

// A Timoshenko beam with one point of integration.
struct Beam {
  std::size_t kind;
  NodeIndex from;
  NodeIndex to;
  double length;
  bool is_embedded;
  // Its stretch, two shears, twist and two curvatures, scaled so that each has the modulus E.
  std::array<Pattern, 6> strains;
};

// Joins half of a beam to the concrete around its node. The two ties of a node have one gap: if they held the concrete
// at two places, load would cross a crack between those without passing through the steel.
struct BarTie {
  enum class Grip { kBond, kSleeve, kRigid };

  std::size_t beam;
  Grip grip;
  Vec3 point;  // the middle of that half
  Vec3 tangent;
  double length;
  std::array<Pattern, 3> gap;  // the bar's motion less the concrete's, along x, y and z
  double bend = 0;             // the share of the next beam's axial force that acts across this one

  Pattern gap_along(const Vec3& direction) const;
};

// The nodes of all bars, which are numbered on from the specimen's, and what joins them.
struct BarMesh {
  struct Bar {
    std::size_t kind;
    bool closed;
    std::size_t first_beam;
    std::size_t end_beam;
  };

  // An anchored end that is in the concrete or on its surface.
  struct Anchor {
    std::size_t kind;
    NodeIndex node;
    Vec3 tangent;
    bool is_on_face;
    std::vector<std::pair<std::size_t, BarTie::Grip>> ties;  // that it holds, with their grips without it
  };

  NodeIndex first_node = 0;
  std::vector<Vec3> positions;
  std::vector<BarKind> kinds;
  std::vector<Bar> bars;
  std::vector<Beam> beams;
  std::vector<BarTie> ties;
  std::vector<Anchor> anchors;
  // It goes from 0 to 1 as the bars are released. Its body comes after the nodes, and has no place.
  std::optional<Dof> prestress;

  std::size_t body_count() const { return positions.size() + (prestress ? 1 : 0); }
  const Vec3& position(NodeIndex node) const { return positions[node - first_node]; }
  std::array<NodeIndex, 2> ends_of(const Bar& bar) const {
    return {beams[bar.first_beam].from, beams[bar.end_beam - 1].to};
  }
};

// Cuts a bar of one of the mesh's kinds into beams of about `spacing`. False if it misses the concrete.
bool add_bar(const BarPath& path, const TetLocator& concrete, double spacing, BarMesh& mesh);

// Registers the degree of freedom of the prestress, if there is any, once all bars are there.
void add_prestress(BarMesh& mesh);

}  // namespace ldpm
