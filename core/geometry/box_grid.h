#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/geometry/mesostructure.h"

namespace ldpm {

// Finds the items near a place. An item is listed in every cell that its box touches, so sizes may differ widely.
class BoxGrid {
 public:
  // Cells are `cell_size` wide, or wider if there would be many more than `items` of them.
  BoxGrid(const Bounds& bounds, double cell_size, std::size_t items);

  void insert(std::uint32_t item, const Bounds& box);

  // Calls `test` once for each item that shares a cell with `box`, until it returns true.
  template <class Test>
  bool any_near(const Bounds& box, Test test) const {
    return any_cell(box, [&](std::size_t cell, unsigned first_axes) {
      for (const Entry entry : cells_[cell]) {
        // Of the cells that two boxes share, only one is, along every axis, the first of one box or the other.
        if ((entry.first_axes | first_axes) == 0b111 && test(std::uint32_t{entry.item})) return true;
      }
      return false;
    });
  }

  template <class Visit>
  void for_each_near(const Bounds& box, Visit visit) const {
    any_near(box, [&](std::uint32_t item) {
      visit(item);
      return false;
    });
  }

 private:
  struct Entry {
    std::uint32_t item : 29;
    std::uint32_t first_axes : 3;  // a bit for each axis along which this is the item's first cell
  };

  std::array<std::size_t, 3> cell_at(const Vec3& point) const;

  template <class Test>
  bool any_cell(const Bounds& box, Test test) const {
    const auto low = cell_at(box.low);
    const auto high = cell_at(box.high);
    for (std::size_t z = low[2]; z <= high[2]; ++z) {
      for (std::size_t y = low[1]; y <= high[1]; ++y) {
        for (std::size_t x = low[0]; x <= high[0]; ++x) {
          const unsigned first_axes = (x == low[0] ? 1 : 0) | (y == low[1] ? 2 : 0) | (z == low[2] ? 4 : 0);
          if (test((z * counts_[1] + y) * counts_[0] + x, first_axes)) return true;
        }
      }
    }
    return false;
  }

  Vec3 origin_;
  double cells_per_length_;
  std::array<std::size_t, 3> counts_{};
  std::vector<std::vector<Entry>> cells_;
};

}  // namespace ldpm
