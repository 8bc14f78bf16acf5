#include "core/drawing/place.h"

#include <algorithm>

#include "core/drawing/solids.h"

namespace ldpm {
namespace {

Triangles face_of(Face face, const StandIn& stand_in) {
  const Bounds& bounds = stand_in.specimen().bounds();
  const auto lies_on = [&](const Corners& corners, Face flat) {
    const int axis = static_cast<int>(flat) / 2;
    const double level = (static_cast<int>(flat) % 2 == 0 ? bounds.low : bounds.high)[axis];
    return std::ranges::all_of(corners,
                               [&](const Vec3& at) { return std::abs(at[axis] - level) <= 1e-5 * stand_in.scale(); });
  };
  Triangles triangles = stand_in.skin();
  std::erase_if(triangles, [&](const Corners& corners) {
    if (face == Face::kSides) return lies_on(corners, Face::kBottom) || lies_on(corners, Face::kTop);
    return face != Face::kAll && !lies_on(corners, face);
  });
  return triangles;
}

Bounds box_of(const Selection& selection, const Bounds& specimen, double margin) {
  Bounds box = selection.box.value_or(specimen);
  const double tolerance = selection.tolerance.value_or(0) + margin;
  for (int axis = 0; axis < 3; ++axis) {
    const std::optional<double>& plane = selection.planes[axis];
    box.low[axis] =
        std::max(std::max(box.low[axis], plane.value_or(-HUGE_VAL)) - tolerance, specimen.low[axis] - margin);
    box.high[axis] =
        std::min(std::min(box.high[axis], plane.value_or(HUGE_VAL)) + tolerance, specimen.high[axis] + margin);
  }
  return box;
}

// A box that ends on a face also takes a hair's breadth of those beside it.
Triangles patch_of(const Selection& selection, const StandIn& stand_in, double margin) {
  Triangles patch = kept_inside(face_of(selection.face.value_or(Face::kAll), stand_in),
                                box_of(selection, stand_in.specimen().bounds(), margin));
  if (const std::optional<Tube>& tube = selection.cylinder) {
    constexpr double kFaceting = 0.005;  // of a diameter
    constexpr std::size_t kMostPieces = 6000;
    const double slack = margin + selection.tolerance.value_or(0);
    const Vec3 reach = (tube->diameter / 2 + slack) * Vec3{1, 1, 1};
    patch = kept_inside(
        patch, bounds_of(std::array{tube->from - reach, tube->from + reach, tube->to - reach, tube->to + reach}));
    patch = kept_where(subdivided(patch, tube->diameter / 10, kMostPieces), [&](const Vec3& point) {
      return Tube{tube->from, tube->to, tube->diameter}.contains(point, slack, slack + kFaceting * tube->diameter);
    });
    if (tube->inner_diameter > 0)
      patch = kept_where(patch,
                         [&](const Vec3& point) { return tube->radius_at(point) > tube->inner_diameter / 2 - slack; });
  }
  std::erase_if(patch, [&](const Corners& corners) {
    const double girth = norm(corners[1] - corners[0]) + norm(corners[2] - corners[1]) + norm(corners[0] - corners[2]);
    return norm(area_vector(corners)) < 2e-5 * stand_in.scale() * girth;
  });
  return patch;
}

Place listed_place(const Selection& selection, const Specimen& specimen) {
  Place place;
  if (!selection.near) {
    for (const auto [a, b, c] : specimen.faces(selection))
      place.patch.push_back({specimen.position(a), specimen.position(b), specimen.position(c)});
  }
  if (!place.patch.empty()) return place;
  for (const auto& nodes : {specimen.nodes(selection), specimen.bar_nodes(selection)}) {
    for (const NodeIndex node : nodes) place.points.push_back(specimen.position(node));
  }
  return place;
}

}  // namespace

Vec3 Place::centre() const {
  Vec3 sum;
  double weight = 0;
  for (const Corners& corners : patch) {
    sum += norm(area_vector(corners)) * centroid_of(corners);
    weight += norm(area_vector(corners));
  }
  for (const Vec3& point : points) sum += point;
  return sum / (weight + static_cast<double>(points.size()));
}

Vec3 Place::outward() const {
  Vec3 sum;
  double area = 0;
  for (const Corners& corners : patch) {
    sum += area_vector(corners);
    area += norm(area_vector(corners));
  }
  return area > 0 ? sum / area : sum;
}

Place place_of(const Selection& selection, const StandIn& stand_in) {
  const Specimen& specimen = stand_in.specimen();
  if (selection.bar || !selection.nodes.empty()) return listed_place(selection, specimen);
  const double hair = 1e-5 * stand_in.scale();
  const double line_width = stand_in.scale() / 100;
  Triangles patch = patch_of(selection, stand_in, hair);
  if (patch.empty()) patch = patch_of(selection, stand_in, line_width);
  const Bounds box = box_of(selection, specimen.bounds(), line_width);
  const bool has_room = box.low.x < box.high.x && box.low.y < box.high.y && box.low.z < box.high.z;
  if (patch.empty() && !selection.face && has_room && stand_in.is_deep_inside((box.low + box.high) / 2))
    patch = cuboid(box);
  if (patch.empty()) return listed_place(selection, specimen);  // It may hold the end of a bar.
  if (!selection.near) return {patch};
  const Vec3& near = *selection.near;
  const bool is_inner = !selection.face && distance_to(box, near) == 0 && stand_in.is_deep_inside(near);
  return {.points = {is_inner ? near : nearest_site(patch, near).point}};
}

}  // namespace ldpm
