#pragma once

#include <vector>

#include "core/loading/specimen/specimen.h"

namespace ldpm {

// The part of one triangle of the surface that a selection covers.
struct FacePiece {
  Triangle face;
  Vec3 area;  // Its length is the area, and it points outwards.
  Vec3 centroid;
  // Of each corner, in thirds of the piece: their mean position with these weights is the centroid.
  std::array<double, 3> thirds = {1, 1, 1};

  bool is_whole() const { return thirds == std::array<double, 3>{1, 1, 1}; }
};

// What a selection means as an area. A thin slice along a flat face means that face, and not the rims of those beside
// it. A box that ends at a round wall takes in the corners of its facets, which stand out a little.
Selection as_area(Selection selection, const Specimen& specimen);

// The surface, cut at the borders of the selection. Nodes that are listed select whole triangles.
std::vector<FacePiece> surface_patch(const Specimen& specimen, const Selection& selection);

struct CellPiece {
  NodeIndex owner;
  FacePiece piece;
};

// The same, and also cut where the cells of each triangle's corners meet.
std::vector<CellPiece> cell_patch(const Specimen& specimen, const Selection& selection);

}  // namespace ldpm
