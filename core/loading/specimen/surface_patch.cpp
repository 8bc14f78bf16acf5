#include "core/loading/specimen/surface_patch.h"

#include <algorithm>
#include <numbers>
#include <optional>

#include "core/loading/specimen/specimen_form.h"

namespace ldpm {
namespace {

constexpr double kThinSlice = 0.25;  // its thickness over its width

// It has no end where the selection sets none.
Bounds region_of(const Selection& selection) {
  Bounds region = selection.box.value_or(Bounds{{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}, {HUGE_VAL, HUGE_VAL, HUGE_VAL}});
  for (int axis = 0; axis < 3; ++axis) {
    const std::optional<double>& plane = selection.planes[axis];
    region.low[axis] = std::max(region.low[axis], plane.value_or(-HUGE_VAL)) - selection.tolerance.value_or(0);
    region.high[axis] = std::min(region.high[axis], plane.value_or(HUGE_VAL)) + selection.tolerance.value_or(0);
  }
  return region;
}

std::optional<Face> face_in_slice(const Bounds& region, const Specimen& specimen) {
  const auto& [low, high] = specimen.bounds();
  Vec3 size;
  for (int axis = 0; axis < 3; ++axis)
    size[axis] = std::min(region.high[axis], high[axis]) - std::max(region.low[axis], low[axis]);
  for (int axis = 0; axis < 3; ++axis) {
    const double width = std::min(size[(axis + 1) % 3], size[(axis + 2) % 3]);
    const bool at_low = region.low[axis] <= low[axis];
    if (size[axis] >= std::min(kThinSlice * width, specimen.node_spacing()) ||
        at_low == (region.high[axis] >= high[axis]))
      continue;
    if (const auto face = static_cast<Face>(2 * axis + (at_low ? 0 : 1)); is_flat(specimen, face)) return face;
  }
  return std::nullopt;
}

// The part where `height` is not negative, by Sutherland and Hodgman's method.
template <class Height>
std::vector<Vec3> clipped(const std::vector<Vec3>& polygon, const Height& height) {
  std::vector<Vec3> kept;
  for (std::size_t k = 0; k < polygon.size(); ++k) {
    const Vec3& a = polygon[k];
    const Vec3& b = polygon[(k + 1) % polygon.size()];
    const bool keeps = height(a) >= 0;
    if (keeps) kept.push_back(a);
    if (keeps != (height(b) >= 0)) kept.push_back(a + height(a) / (height(a) - height(b)) * (b - a));
  }
  return kept;
}

std::vector<Vec3> clipped(const std::vector<Vec3>& polygon, int axis, double level, double side) {
  return clipped(polygon, [&](const Vec3& point) { return side * (point[axis] - level); });
}

// The circle is a polygon of its own area.
std::vector<Vec3> within_circle(std::vector<Vec3> polygon, const Tube& tube, double diameter) {
  constexpr int kSides = 96;
  constexpr double kHalfAngle = std::numbers::pi / kSides;
  const double apothem = diameter / 2 * std::sqrt(kHalfAngle / std::tan(kHalfAngle));
  const Vec3 first = across(tube.axis());
  const Vec3 second = cross(tube.axis(), first);
  for (int side = 0; side < kSides && !polygon.empty(); ++side) {
    const Vec3 outward = std::cos(2 * side * kHalfAngle) * first + std::sin(2 * side * kHalfAngle) * second;
    polygon = clipped(polygon, [&](const Vec3& point) { return apothem - dot(point - tube.from, outward); });
  }
  return polygon;
}

// Where a selection takes the surface.
struct Window {
  Bounds box;
  std::optional<Tube> tube;
  double wall_slack = 0;  // by which a round wall's facets stray from it

  Window(const Selection& selection, const Specimen& specimen) : box(region_of(selection)), tube(selection.cylinder) {
    if (!tube) return;
    const double tolerance = selection.tolerance.value_or(0);
    const Vec3 longer = (tolerance + specimen.rounding()) * tube->axis();
    tube = {tube->from - longer, tube->to + longer, tube->diameter + 2 * tolerance,
            std::max(0.0, tube->inner_diameter - 2 * tolerance)};
    wall_slack = 2 * kFacetBulge * specimen.node_spacing();
  }
};

// Returns what is to be taken away from `polygon` again, for the hole of a ring.
std::vector<Vec3> clip_to_tube(const Window& window, const Vec3& normal, std::vector<Vec3>& polygon) {
  constexpr double kAlongAxis = 0.5;  // the cosine of a face that counts as a wall of the cylinder
  const Tube& tube = window.tube.value();
  polygon = clipped(polygon, [&](const Vec3& point) { return dot(point - tube.from, tube.axis()); });
  polygon = clipped(polygon, [&](const Vec3& point) { return dot(tube.to - point, tube.axis()); });
  if (std::abs(dot(normal, tube.axis())) < kAlongAxis) {
    const auto is_in = [&](const Vec3& point) { return tube.contains(point, HUGE_VAL, window.wall_slack); };
    if (std::ranges::all_of(polygon, is_in)) return {};
  }
  polygon = within_circle(std::move(polygon), tube, tube.diameter);
  return tube.inner_diameter > 0 ? within_circle(polygon, tube, tube.inner_diameter) : std::vector<Vec3>();
}

bool lists_nodes(const Selection& selection) { return selection.bar || selection.near || !selection.nodes.empty(); }

FacePiece whole(const Specimen& specimen, const Triangle& face) {
  return {face, specimen.area_vector(face),
          (specimen.position(face[0]) + specimen.position(face[1]) + specimen.position(face[2])) / 3};
}

std::vector<Vec3> corners_of(const Specimen& specimen, const Triangle& face) {
  return {specimen.position(face[0]), specimen.position(face[1]), specimen.position(face[2])};
}

// `polygon` is a convex part of the face.
std::optional<FacePiece> piece_inside(const Specimen& specimen, const Triangle& face, std::vector<Vec3> polygon,
                                      const Window& window) {
  const Bounds& region = window.box;
  const std::vector<Vec3> corners = corners_of(specimen, face);
  const auto [low, high] = bounds_of(corners);
  for (int axis = 0; axis < 3; ++axis) {
    if (low[axis] < region.low[axis] - specimen.rounding()) polygon = clipped(polygon, axis, region.low[axis], 1);
    if (high[axis] > region.high[axis] + specimen.rounding()) polygon = clipped(polygon, axis, region.high[axis], -1);
  }
  std::vector<Vec3> hole;
  if (window.tube) hole = clip_to_tube(window, normalized(specimen.area_vector(face)), polygon);
  if (polygon == corners && hole.empty()) return whole(specimen, face);
  FacePiece piece{face};
  double area = 0;
  for (const auto& [part, sign] : {std::pair(std::span(polygon), 1), std::pair(std::span(hole), -1)}) {
    for (std::size_t k = 2; k < part.size(); ++k) {
      const Vec3 fan = cross(part[k - 1] - part[0], part[k] - part[0]) / 2;
      piece.area += sign * fan;
      piece.centroid += sign * norm(fan) / 3 * (part[0] + part[k - 1] + part[k]);
      area += sign * norm(fan);
    }
  }
  if (area <= specimen.rounding() * norm(high - low)) return std::nullopt;
  piece.centroid = piece.centroid / area;
  for (int k = 0; k < 3; ++k) {
    const Vec3 opposite = cross(corners[(k + 1) % 3] - piece.centroid, corners[(k + 2) % 3] - piece.centroid) / 2;
    piece.thirds[k] = 3 * norm(opposite) / norm(specimen.area_vector(face));
  }
  return piece;
}

}  // namespace

Selection as_area(Selection selection, const Specimen& specimen) {
  if (!selection.face) selection.face = face_in_slice(region_of(selection), specimen);
  if (!selection.box) return selection;
  const auto& [low, high] = specimen.bounds();
  const double bulge = kFacetBulge * specimen.node_spacing();
  for (int axis = 0; axis < 3; ++axis) {
    if (std::abs(selection.box->low[axis] - low[axis]) < bulge && !is_flat(specimen, static_cast<Face>(2 * axis)))
      selection.box->low[axis] = low[axis];
    if (std::abs(selection.box->high[axis] - high[axis]) < bulge && !is_flat(specimen, static_cast<Face>(2 * axis + 1)))
      selection.box->high[axis] = high[axis];
  }
  return selection;
}

std::vector<FacePiece> surface_patch(const Specimen& specimen, const Selection& selection) {
  std::vector<FacePiece> pieces;
  if (lists_nodes(selection)) {
    for (const Triangle& face : specimen.faces(selection)) pieces.push_back(whole(specimen, face));
    return pieces;
  }
  const Selection area = as_area(selection, specimen);
  const Window window(area, specimen);
  for (const Triangle& face : specimen.faces({.face = area.face.value_or(Face::kAll)})) {
    if (const auto piece = piece_inside(specimen, face, corners_of(specimen, face), window)) pieces.push_back(*piece);
  }
  return pieces;
}

std::vector<CellPiece> cell_patch(const Specimen& specimen, const Selection& selection) {
  const Window window(lists_nodes(selection) ? Selection() : as_area(selection, specimen), specimen);
  std::vector<CellPiece> pieces;
  for (const FacePiece& covered : surface_patch(specimen, selection)) {
    const std::vector<Vec3> at = corners_of(specimen, covered.face);
    for (int k = 0; k < 3; ++k) {
      const std::vector<Vec3> kite = {at[k], (at[k] + at[(k + 1) % 3]) / 2, (at[0] + at[1] + at[2]) / 3,
                                      (at[k] + at[(k + 2) % 3]) / 2};
      if (const auto piece = piece_inside(specimen, covered.face, kite, window))
        pieces.push_back({covered.face[k], *piece});
    }
  }
  return pieces;
}

}  // namespace ldpm
