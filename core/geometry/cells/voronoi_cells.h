#pragma once

#include <array>
#include <vector>

#include "core/geometry/cells/nuclei.h"

namespace ldpm {

// The face between two cells, less what a notch takes from it.
struct CellContact {
  NodeIndex from;  // the lower
  NodeIndex to;
  Vec3 normal;
  Vec3 from_arm;  // from that nucleus to the centroid, mm
  double length;  // between the nuclei, mm
  double area;    // mm²
  bool settled;   // No refinement will change it, so it may be damaged.

  Vec3 to_arm() const { return from_arm - length * normal; }
};

struct CellTriangle {
  static constexpr std::uint32_t kOnWall = -1;

  std::array<Vec3, 3> corners;
  NodeIndex cell;
  std::uint32_t contact;
};

struct VoronoiCells {
  std::vector<double> volumes;          // mm³
  std::vector<CellContact> contacts;    // by ascending `from` and `to`
  std::vector<CellTriangle> triangles;  // only if asked for
};

enum class CellDetail { kContacts, kTriangles };

VoronoiCells tessellate(const VoronoiDomain& domain, const Nuclei& nuclei, const NucleusSpacing& spacing,
                        CellDetail detail = CellDetail::kContacts);

}  // namespace ldpm
