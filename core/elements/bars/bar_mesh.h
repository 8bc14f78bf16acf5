#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/elements/bars/bond_law.h"
#include "core/geometry/symmetry.h"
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
  double relaxation = 0;        // ρ1000, the share of its stress that it loses in 1000 hours at 70% of its strength
  std::optional<BondLaw> bond;  // It is perfect without one.
  double bearing_strength = 0;  // of the concrete against the bar's side, MPa

  bool is_brittle = false;  // It breaks where it would yield.
  double density = 7850;    // kg/m³
  double width = 0;         // of a strip of a sheet, whose diameter only gives its area; otherwise 0

  bool is_sheet() const { return width > 0; }
  double area() const;
  // That is bonded, mm.
  double perimeter() const;
};

struct BarPath {
  std::size_t kind;
  std::vector<Vec3> points;
  bool closed = false;
  std::array<double, 2> debonded{};  // from each end, mm
  std::array<bool, 2> anchored{};    // at its first point and its last
  std::array<double, 2> heads{};     // their diameters there, or 0, mm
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
  double share = 1;  // of its section, that is on this side of the planes of symmetry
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
  Pattern spread;  // the mean motion of the concrete away from the bar; empty unless its ribs wedge that apart

  Pattern gap_along(const Vec3& direction) const;
  // Of the bar, whose nodes are numbered after the concrete's.
  NodeIndex node() const { return std::ranges::max(gap[0], {}, &Term::index).index / kDofsPerBody; }
};

// The nodes of all bars, which are numbered on from the specimen's, and what joins them.
struct BarMesh {
  struct Bar {
    std::size_t kind;
    bool closed;
    std::size_t first_beam;
    std::size_t end_beam;
    int copies = 1;  // with its mirror images
  };

  // An anchored end that is in the concrete or on its surface.
  struct Anchor {
    std::size_t kind;
    NodeIndex node;
    Vec3 tangent;
    bool is_on_face;
    std::vector<std::pair<std::size_t, BarTie::Grip>> ties;  // that it holds, with their grips without it
  };

  // A disc on the end of a bar.
  struct Head {
    std::size_t kind;
    NodeIndex node;
    Vec3 inward;  // along the bar
    double diameter;
  };

  NodeIndex first_node = 0;
  std::vector<Vec3> positions;
  std::vector<BarKind> kinds;
  std::vector<Bar> bars;
  std::vector<Beam> beams;
  std::vector<BarTie> ties;
  std::vector<Anchor> anchors;
  std::vector<Head> heads;  // that are in the concrete or on its surface
  int copies = 1;           // of these bars in the whole specimen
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

// The same path, with a corner wherever it crosses a plane.
BarPath cut_at_planes(BarPath path, const Symmetry& symmetry);
// Registers the degree of freedom of the prestress, if there is any, once all bars are there.
void add_prestress(BarMesh& mesh);

}  // namespace ldpm
