#include "core/solvers/multilevel/grid.h"

#include <algorithm>

namespace ldpm {

Grid::Interval Grid::interval(int axis, double position) const {
  const std::vector<double>& planes = planes_[axis];
  const auto high = std::upper_bound(planes.begin() + 1, planes.end() - 1, position);
  const double width = high[0] - high[-1];
  return {static_cast<std::uint32_t>(high - planes.begin() - 1), (position - high[-1]) / width, width};
}

std::uint32_t Grid::point(Place cell, int corner) {
  std::uint64_t key = 0;
  for (int axis = 0; axis < 3; ++axis) {
    cell[axis] += corner >> axis & 1;
    key = key * planes_[axis].size() + cell[axis];
  }
  const auto [entry, is_new] = numbers_.try_emplace(key, size());
  if (is_new) places_.push_back(cell);
  return entry->second;
}

std::pair<Grid, std::vector<Pattern>> Grid::coarsened() const {
  Planes kept;
  for (int axis = 0; axis < 3; ++axis) {
    const std::size_t cells = planes_[axis].size() - 1;
    const std::size_t fewer = (cells + 1) / 2;
    for (std::size_t i = 0; i <= fewer; ++i) kept[axis].push_back(planes_[axis][(i * cells + fewer / 2) / fewer]);
  }
  Grid coarse(std::move(kept), reserved_);
  std::vector<Pattern> weights;
  for (std::uint32_t i = 0; i < reserved_; ++i) weights.push_back({{i, 1}});
  for (const Place& place : places_) {
    std::array<Interval, 3> within;
    for (int axis = 0; axis < 3; ++axis) within[axis] = coarse.interval(axis, planes_[axis][place[axis]]);
    Pattern& row = weights.emplace_back();
    for (int corner = 0; corner < 8; ++corner) {
      double weight = 1;
      for (int axis = 0; axis < 3; ++axis)
        weight *= (corner >> axis & 1) != 0 ? within[axis].share : 1 - within[axis].share;
      if (weight > 0)
        row.push_back({coarse.point({within[0].index, within[1].index, within[2].index}, corner), weight});
    }
  }
  return {std::move(coarse), std::move(weights)};
}

}  // namespace ldpm
