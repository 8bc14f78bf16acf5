#include "core/geometry/box_grid.h"

#include <algorithm>

namespace ldpm {

BoxGrid::BoxGrid(const Bounds& bounds, double cell_size, std::size_t items)
    : origin_(bounds.low), cells_per_length_(1 / cell_size) {
  const Vec3 extent = bounds.high - bounds.low;
  const auto count = [&](int axis) { return std::floor(extent[axis] * cells_per_length_) + 1; };
  while (count(0) * count(1) * count(2) > 8 * static_cast<double>(items + 1)) cells_per_length_ *= 0.8;
  for (int axis = 0; axis < 3; ++axis) counts_[axis] = static_cast<std::size_t>(count(axis));
  cells_.resize(counts_[0] * counts_[1] * counts_[2]);
}

void BoxGrid::insert(std::uint32_t item, const Bounds& box) {
  any_cell(box, [&](std::size_t cell, unsigned first_axes) {
    cells_[cell].push_back({item, first_axes});
    return false;
  });
}

std::array<std::size_t, 3> BoxGrid::cell_at(const Vec3& point) const {
  const Vec3 place = cells_per_length_ * (point - origin_);
  const auto cell = [](double along, std::size_t count) {
    return static_cast<std::size_t>(std::clamp(along, 0.0, static_cast<double>(count - 1)));
  };
  return {cell(place.x, counts_[0]), cell(place.y, counts_[1]), cell(place.z, counts_[2])};
}

}  // namespace ldpm
