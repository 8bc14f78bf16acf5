#pragma once

#include "core/models/common/formwork.h"

// Bars that are placed by their cover. Faults are thrown as InputError.
namespace ldpm {

// Lengths are in mm. A depth runs from the surface to the bars' axes.
struct BarLayout {
  Key key;
  Face face = Face::kBottom;
  int along = 0;
  double diameter = 0;
  double depth = 0;
  double side_depth = 0;
  double end_cover = 0;
  std::optional<double> pitch;
  std::optional<unsigned> count;
  std::optional<Bounds> within;
  int round_corners = 24;  // of the polygon that stands for a circle
};

// Side by side along a flat face, or in a ring if the face is the sides.
std::vector<BarPath> layer_of(const BarLayout& layout, const Formwork& formwork);
std::vector<BarPath> stirrups_of(const BarLayout& layout, const Formwork& formwork);
std::vector<BarPath> mesh_of(const BarLayout& layout, const Formwork& formwork);
std::vector<BarPath> helix_of(const BarLayout& layout, const Formwork& formwork);

// A sheet as strips that are no wider than its pitch.
struct Strips {
  std::vector<BarPath> paths;
  double width;
};
Strips strips_of(const BarLayout& layout, const Formwork& formwork);

// Bends the end 0 or 1 at a right angle: away from the face if there is one, and otherwise towards the middle.
void add_hook(int end, std::optional<Face> face, double diameter, const Key& key, const Formwork& formwork,
              BarPath& path);

}  // namespace ldpm
