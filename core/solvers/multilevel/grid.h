#pragma once

#include <array>
#include <unordered_map>
#include <vector>

#include "core/mechanics/dofs.h"

namespace ldpm {

// A rectilinear grid that has only the points that are asked for. Each carries a translation. They are numbered on from
// the `reserved` entries of the platens, which have one for their translation and one for their turn.
class Grid {
 public:
  using Place = std::array<std::uint32_t, 3>;
  using Planes = std::array<std::vector<double>, 3>;

  // Where a position lies between two planes.
  struct Interval {
    std::uint32_t index;
    double share;
    double width;  // mm
  };

  Grid(Planes planes, std::uint32_t reserved) : planes_(std::move(planes)), reserved_(reserved) {}

  std::size_t size() const { return reserved_ + places_.size(); }
  std::uint32_t reserved() const { return reserved_; }
  Interval interval(int axis, double position) const;
  // Of the point at a corner of a cell; bit k of `corner` picks the side along axis k.
  std::uint32_t point(Place cell, int corner);

  // The grid on about every other plane, and for each entry of this one the weights that interpolate it from there.
  std::pair<Grid, std::vector<Pattern>> coarsened() const;

 private:
  Planes planes_;
  std::uint32_t reserved_;
  std::vector<Place> places_;
  std::unordered_map<std::uint64_t, std::uint32_t> numbers_;
};

}  // namespace ldpm
