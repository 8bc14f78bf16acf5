#include "core/models/common/regions.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/geometry/import/facet_flags.h"
#include "core/geometry/surface/indexed_surface.h"

namespace ldpm {
namespace {

[[noreturn]] void refuse_outside(const Key& key, const Bounds& specimen) {
  const auto& [low, high] = specimen;
  key.refuse(
      fmt::format("selects nothing: it lies outside the specimen, which spans [{:g}, {:g}, "
                  "{:g}] to [{:g}, {:g}, {:g}] mm",
                  low.x, low.y, low.z, high.x, high.y, high.z));
}

void check_overlap(const Bounds& box, const Bounds& specimen, const Key& key) {
  for (int axis = 0; axis < 3; ++axis) {
    if (std::min(box.high[axis], specimen.high[axis]) <= std::max(box.low[axis], specimen.low[axis]))
      refuse_outside(key, specimen);
  }
}

void add_cylinder(const Tube& given, const Bounds& specimen, const Key& key, Region& region) {
  const Vec3 from = given.from;
  const Vec3 to = given.to;
  const Vec3 axis = normalized(to - from);
  const double outer = given.diameter / 2;
  Vec3 reach;
  for (int k = 0; k < 3; ++k) reach[k] = outer * std::sqrt(std::max(0.0, 1 - axis[k] * axis[k]));
  check_overlap(bounds_of(std::array{from - reach, from + reach, to - reach, to + reach}), specimen, key);
  region.criteria.emplace_back([given](const Vec3& point) { return given.contains(point); });
}

Region region_of(const RegionSpec& given, const Bounds& specimen, const std::shared_ptr<const FacetFlags>& flags) {
  Region region{.has_material = given.has_material, .flag = given.flag};
  if (given.box) {
    check_overlap(*given.box, specimen, given.key.child("box"));
    region.criteria.emplace_back([box = *given.box](const Vec3& point) { return distance_to(box, point) == 0; });
  }
  if (given.cylinder) add_cylinder(*given.cylinder, specimen, given.key.child("cylinder"), region);
  if (given.layers) {
    region.criteria.emplace_back([layers = *given.layers](const Vec3& point) {
      const double height = dot(layers.normal, point) - layers.start;
      return height - layers.spacing * std::floor(height / layers.spacing) < layers.thickness;
    });
  }
  if (given.solid) {
    const auto solid = std::make_shared<const IndexedSurface>(*given.solid);
    check_overlap(solid->bounds(), specimen, given.key.child("file"));
    region.criteria.emplace_back([=](const Vec3& point) { return solid->encloses(point); });
  }
  if (!given.flag) return region;
  if (const std::vector<std::uint32_t> values = flags->values(); !std::ranges::binary_search(values, *given.flag)) {
    given.key.refuse("flag",
                     fmt::format("selects nothing; the flags in specimen.facet_file are {}", fmt::join(values, ", ")));
  }
  region.flags = flags;
  return region;
}

bool misses(const Interface::Planes& planes, const Bounds& box) {
  double reach = 0;
  for (int axis = 0; axis < 3; ++axis) reach += std::abs(planes.normal[axis]) * (box.high - box.low)[axis] / 2;
  return !planes.spacing && std::abs(dot(planes.normal, (box.low + box.high) / 2) - planes.offset) >= reach;
}

}  // namespace

MaterialMap build_material_map(const LayoutSpec& layout, const Bounds& specimen) {
  MaterialMap map{.flags = layout.flags};
  for (const RegionSpec& region : layout.regions) map.regions.push_back(region_of(region, specimen, map.flags));
  for (const InterfaceSpec& given : layout.interfaces) {
    if (given.joint.planes && misses(*given.joint.planes, specimen)) refuse_outside(given.key, specimen);
    map.interfaces.push_back(given.joint);
  }
  return map;
}

void check_coverage(const Model& model, const LineSource& lines, const EdgeMaterials& facets) {
  const MaterialMap& map = model.material_map;
  if (map.is_uniform()) return;
  std::set<std::size_t> empty;
  for (std::size_t index = 1; index < map.material_count(); ++index) {
    if (!map.flags || !facets.has(index)) empty.insert(index);
  }
  const auto note_point = [&](const Vec3& point) {
    std::erase_if(empty, [&](std::size_t index) {
      return index <= map.regions.size() && map.holds(static_cast<int>(index) - 1, point);
    });
  };
  lines([&](const Vec3& from, const Vec3& to) {
    note_point((from + to) / 2);
    if (!empty.empty()) empty.erase(map.material_between(from, to));
  });
  for (const ElasticPart& part : model.bodies.parts) {
    for (std::size_t i = 0; i < part.tets.size() && part.is_of_specimen; ++i)
      note_point(centroid_of(model.bodies.positions, part.tets[i]));
  }
  if (empty.empty()) return;
  const int first = static_cast<int>(*empty.begin()) - 1;
  const int regions = static_cast<int>(map.regions.size());
  if (first < regions) {
    throw InputError::at_key(
        entry_key("regions", first),
        "selects nothing: it misses the specimen, is too thin for the mesh, or is covered by later "
        "regions; move or widen it, or use [[interfaces]] for a joint");
  }
  throw InputError::at_key(entry_key("interfaces", first - regions),
                           "selects no facet: its regions do not touch, its plane misses the part that can crack, or "
                           "a later interface covers it");
}

}  // namespace ldpm
