#pragma once

#include "core/drawing/stand_in.h"

namespace ldpm {

// Where the nodes of a selection will be.
struct Place {
  Triangles patch;           // of the skin
  std::vector<Vec3> points;  // or else these

  bool is_empty() const { return patch.empty() && points.empty(); }
  // The middle of the patch, which need not be on it, or of the points.
  Vec3 centre() const;
  // The mean of its normals; short if they cancel.
  Vec3 outward() const;
};

Place place_of(const Selection& selection, const StandIn& stand_in);

}  // namespace ldpm
