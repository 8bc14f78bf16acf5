#include "core/loading/specimen/surface_patch.h"

#include <algorithm>
#include <optional>

#include "core/loading/specimen/specimen_form.h"

namespace ldpm {
namespace {

constexpr double kFacetBulge = 0.1;  // the most by which a corner stands out of a round wall, over the node spacing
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

// Sutherland and Hodgman's method, for one side of a plane.
std::vector<Vec3> clipped(const std::vector<Vec3>& polygon, int axis, double level, double side) {
  std::vector<Vec3> kept;
  for (std::size_t k = 0; k < polygon.size(); ++k) {
    const Vec3& a = polygon[k];
    const Vec3& b = polygon[(k + 1) % polygon.size()];
    const bool keeps = side * (a[axis] - level) >= 0;
    if (keeps) kept.push_back(a);
    if (keeps != (side * (b[axis] - level) >= 0)) kept.push_back(a + (level - a[axis]) / (b[axis] - a[axis]) * (b - a));
  }
  return kept;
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
                                      const Bounds& region) {
  const std::vector<Vec3> corners = corners_of(specimen, face);
  const auto [low, high] = bounds_of(corners);
  for (int axis = 0; axis < 3; ++axis) {
    if (low[axis] < region.low[axis] - specimen.rounding()) polygon = clipped(polygon, axis, region.low[axis], 1);
    if (high[axis] > region.high[axis] + specimen.rounding()) polygon = clipped(polygon, axis, region.high[axis], -1);
  }
  if (polygon == corners) return whole(specimen, face);
  FacePiece piece{face};
  double area = 0;
  for (std::size_t k = 2; k < polygon.size(); ++k) {
    const Vec3 fan = cross(polygon[k - 1] - polygon[0], polygon[k] - polygon[0]) / 2;
    piece.area += fan;
    piece.centroid += norm(fan) / 3 * (polygon[0] + polygon[k - 1] + polygon[k]);
    area += norm(fan);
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
  const Bounds region = region_of(area);
  for (const Triangle& face : specimen.faces({.face = area.face.value_or(Face::kAll)})) {
    if (const auto piece = piece_inside(specimen, face, corners_of(specimen, face), region)) pieces.push_back(*piece);
  }
  return pieces;
}

std::vector<CellPiece> cell_patch(const Specimen& specimen, const Selection& selection) {
  const Bounds region = region_of(lists_nodes(selection) ? Selection() : as_area(selection, specimen));
  std::vector<CellPiece> pieces;
  for (const FacePiece& covered : surface_patch(specimen, selection)) {
    const std::vector<Vec3> at = corners_of(specimen, covered.face);
    for (int k = 0; k < 3; ++k) {
      const std::vector<Vec3> kite = {at[k], (at[k] + at[(k + 1) % 3]) / 2, (at[0] + at[1] + at[2]) / 3,
                                      (at[k] + at[(k + 2) % 3]) / 2};
      if (const auto piece = piece_inside(specimen, covered.face, kite, region))
        pieces.push_back({covered.face[k], *piece});
    }
  }
  return pieces;
}

}  // namespace ldpm
