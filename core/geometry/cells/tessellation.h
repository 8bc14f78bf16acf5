#pragma once

#include <array>
#include <vector>

#include "core/geometry/mesostructure.h"

namespace ldpm {

// The corners of a tet that each of its six edges joins.
inline constexpr std::array<std::array<int, 2>, 6> kTetEdges = {{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}};

// A triangle between the cells of two particles.
struct Facet {
  NodeIndex from;
  NodeIndex to;
  std::array<Vec3, 3> corners;  // the tet point, a face point and the edge point
  Vec3 centroid;
  double projected_area;  // A, on the plane normal to the edge, mm²
};

// Cusatis et al. 2011, section 2.4, or 2006, section 2. Facets 2e and 2e + 1 lie on edge e of kTetEdges.
std::array<Facet, 12> facets_of(const Mesostructure& mesh, const Tet& tet);

// Twelve times the index of a facet's tet, plus its place among that tet's facets.
using FacetId = std::uint64_t;

// Of the first of the two facets that a tet has on the edge between these nodes.
FacetId first_facet_id(const Mesostructure& mesh, std::size_t tet, NodeIndex from, NodeIndex to);

// The modulus of a strut over that of the mortar, which is in series with aggregate `ratio` times stiffer.
double strut_stiffness(const Mesostructure& mesh, NodeIndex from, NodeIndex to, double ratio);

// The polyhedral cell around a node, for unit density.
struct Cell {
  double volume = 0;  // mm³
  Vec3 inertia;       // about axes through the node, parallel to x, y and z (the diagonal of Eq. 30), mm⁵
};

std::vector<Cell> cells_of(const Mesostructure& mesh);

}  // namespace ldpm
