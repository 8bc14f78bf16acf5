#include "core/drawing/job_parts.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/drawing/solids.h"
#include "core/models/common/regions.h"

namespace ldpm {
namespace {

constexpr std::array kRegionColours = {"#e0a030", "#3fa77a", "#a070d0", "#3aa5c8", "#d86fa0", "#94a83a"};
constexpr Look kInterface{"#d0508a", 0.6};
constexpr double kMostPlanes = 60;

// The heights along `normal` of the planes `spacing` apart that reach the box, or of as many as can be drawn.
std::vector<double> plane_heights(const Vec3& normal, double start, double spacing, const Bounds& box, Sketch& sketch) {
  double reach = 0;
  for (int axis = 0; axis < 3; ++axis) reach += std::abs(normal[axis]) * (box.high - box.low)[axis] / 2;
  const double middle = dot(normal, (box.low + box.high) / 2);
  const double first = std::floor((middle - reach - start) / spacing);
  const double count = std::ceil((middle + reach - start) / spacing) - first;
  if (count > kMostPlanes) sketch.note(fmt::format("Only the first {:g} layers or planes are drawn.", kMostPlanes));
  std::vector<double> heights(static_cast<std::size_t>(std::min(count, kMostPlanes)));
  for (std::size_t i = 0; i < heights.size(); ++i) heights[i] = start + (first + static_cast<double>(i)) * spacing;
  return heights;
}

Triangles kept_between(const Triangles& triangles, const Vec3& normal, double low, double high) {
  const Triangles above = kept_where(triangles, [&](const Vec3& point) { return dot(normal, point) >= low; });
  return kept_where(above, [&](const Vec3& point) { return dot(normal, point) <= high; });
}

Bounds grown(const Bounds& box, double margin) {
  return {box.low - margin * Vec3{1, 1, 1}, box.high + margin * Vec3{1, 1, 1}};
}

// The borders of a region's box, cylinder and file that lie within the specimen.
Triangles inner_borders(const RegionSpec& given, const StandIn& stand_in) {
  Triangles borders;
  if (given.box) add(cuboid(*given.box), borders);
  constexpr int kSidesOfCylinder = 32;
  constexpr std::size_t kMostTriangles = 4000;
  const Tube ring = given.cylinder.value_or(Tube{});
  for (const double diameter : {ring.diameter, ring.inner_diameter}) {
    if (diameter > 0) add(rod(ring.from, ring.to, diameter / 2, kSidesOfCylinder), borders);
  }
  if (given.solid) add(simplified(triangles_of(*given.solid), kMostTriangles), borders);
  borders = kept_inside(borders, grown(stand_in.specimen().bounds(), stand_in.scale() / 100));
  return kept_where(stand_in.fine(borders), [&](const Vec3& point) { return stand_in.is_deep_inside(point); });
}

// Flat borders are cut exactly, since a box or a layer may be thinner than a triangle.
Triangles kept_in(const RegionSpec& given, const Region& region, Triangles triangles, const StandIn& stand_in,
                  Sketch& sketch) {
  const double rounding = 1e-6 * stand_in.scale();
  if (given.box) triangles = kept_inside(triangles, grown(*given.box, rounding));
  if (given.layers) {
    const auto& [normal, start, spacing, thickness] = *given.layers;
    Triangles stripes;
    for (const double low : plane_heights(normal, start, spacing, stand_in.specimen().bounds(), sketch))
      add(kept_between(triangles, normal, low, low + thickness), stripes);
    triangles = std::move(stripes);
  }
  if (!given.cylinder && !given.solid && !given.flag) return triangles;
  // A point on a border of the region is near one that is in it.
  const double reach = stand_in.scale() / 250;
  return kept_where(stand_in.fine(triangles), [&](const Vec3& point) {
    return std::ranges::any_of(std::array{0, 1, 2, 3, 4, 5, 6, 7}, [&](int corner) {
      const auto step = [&](int bit) { return (corner & bit) != 0 ? reach : -reach; };
      return region.contains(point + Vec3{step(1), step(2), step(4)});
    });
  });
}

Triangles section(const Vec3& normal, double height, const StandIn& stand_in, double side) {
  const Specimen& specimen = stand_in.specimen();
  const Vec3 centre = specimen.middle() + (height - dot(normal, specimen.middle())) * normal;
  const Vec3 right = norm(specimen.size()) * across(normal);
  const Vec3 up = cross(normal, right);
  const Triangles sheet = {{centre - right - up, centre + right - up, centre + right + up},
                           {centre - right - up, centre + right + up, centre - right + up}};
  const Triangles within = kept_inside(sheet, grown(specimen.bounds(), -stand_in.scale() / 1000));
  return kept_where(subdivided(within, side, 2000), [&](const Vec3& point) { return stand_in.is_deep_inside(point); });
}

void draw_interface(const InterfaceSpec& given, const StandIn& stand_in, Sketch& sketch) {
  Part part{PartKind::kInterface, given.key.path, "", kInterface};
  if (!given.joint.planes) {
    part.description = given.between.size() > 1 ? fmt::format("between {} and {}", given.between[0], given.between[1])
                                                : "around " + given.between[0];
    part.look.opacity = 0;
    sketch.add(std::move(part));
    return;
  }
  const auto& [normal, offset, spacing] = *given.joint.planes;
  const std::vector<double> heights =
      spacing ? plane_heights(normal, offset, *spacing, stand_in.specimen().bounds(), sketch) : std::vector{offset};
  const double side = stand_in.scale() / 12 * std::sqrt(static_cast<double>(heights.size()));
  for (const double height : heights) add(section(normal, height, stand_in, side), part.triangles);
  part.description = spacing ? fmt::format("planes {:g} mm apart", *spacing) : "plane";
  sketch.add(std::move(part));
}

}  // namespace

void draw_regions(const LayoutSpec& layout, const StandIn& stand_in, Sketch& sketch) {
  const MaterialMap map = build_material_map(layout, stand_in.specimen().bounds());
  for (std::size_t i = 0; i < layout.regions.size() && !sketch.is_full(); ++i) {
    const RegionSpec& given = layout.regions[i];
    Triangles borders = inner_borders(given, stand_in);
    add(stand_in.own().skin, borders);
    sketch.add({PartKind::kRegion,
                given.name.empty() ? given.key.path : given.name,
                given.has_material ? "region of another material" : "region",
                {kRegionColours[i % kRegionColours.size()], 0.5},
                kept_in(given, map.regions[i], borders, stand_in, sketch)});
  }
  for (const InterfaceSpec& given : layout.interfaces) {
    if (!sketch.is_full()) draw_interface(given, stand_in, sketch);
  }
}

}  // namespace ldpm
