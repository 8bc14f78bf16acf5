#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "core/geometry/mesostructure.h"

namespace ldpm {

class FacetFlags;

// 0 is the job's own material. Those of its regions follow, and then those of its interfaces.
using MaterialIndex = std::uint8_t;

struct Region {
  std::vector<std::function<bool(const Vec3&)>> criteria;
  bool has_material = false;  // Without one, it only names a part of the specimen.
  std::optional<std::uint32_t> flag;
  std::shared_ptr<const FacetFlags> flags;  // if it has one

  // A facet brings its own flag; any other point has that of the nearest edge.
  bool contains(const Vec3& point, std::optional<std::uint32_t> own_flag = {}) const;
};

// Stands for what lies in no region.
inline constexpr int kRest = -1;

// The facets that cross some planes, or else those that lead out of the region `first`.
struct Interface {
  struct Planes {
    Vec3 normal;
    double offset;
    std::optional<double> spacing;
  };

  std::optional<Planes> planes;
  int first = kRest;
  std::optional<int> second;  // into which they must lead
};

// Which material is where. Later regions win over earlier ones, and interfaces over regions.
struct MaterialMap {
  std::vector<Region> regions;
  std::vector<Interface> interfaces;
  std::shared_ptr<const FacetFlags> flags;  // of an imported mesh

  std::size_t material_count() const { return 1 + regions.size() + interfaces.size(); }
  bool is_uniform() const { return material_count() == 1; }

  // Whether the point is in that region, and in no later one that has a material.
  bool holds(int region, const Vec3& point) const;
  // The last that contains the point, or kRest.
  int region_at(const Vec3& point) const;
  MaterialIndex material_at(const Vec3& point, std::optional<std::uint32_t> own_flag = {}) const;
  // Of the facets on the line between two nodes.
  MaterialIndex material_between(const Vec3& from, const Vec3& to, std::optional<std::uint32_t> own_flag = {}) const;
};

}  // namespace ldpm
