#include "core/models/common/formwork.h"

#include <algorithm>

#include "core/geometry/shapes/shape_surface.h"

namespace ldpm {

Formwork::Formwork(const SpecimenSpec& specimen) {
  if (!specimen.shape) {
    surface_ = {specimen.imported.positions, boundary_of(specimen.imported)};
    bounds_ = bounds_of(surface_.vertices);
    return;
  }
  const Shape& shape = specimen.blank ? *specimen.blank : *specimen.shape;
  surface_ = plain_surface_of(shape);
  bounds_ = measures_of(shape).bounds;
  if (const auto* cylinder = std::get_if<Cylinder>(&shape)) radius_ = cylinder->diameter / 2;
}

int Formwork::main_axis(std::optional<int> but) const {
  if (radius_ && but != 2) return 2;
  Vec3 size = bounds_.high - bounds_.low;
  if (but) size[*but] = 0;
  return ldpm::main_axis(size);
}

std::vector<Extent> Formwork::inside(Vec3 point, int axis) const {
  const int u = (axis + 1) % 3;
  const int v = (axis + 2) % 3;
  // Round coordinates would send the line along the edges of the triangles.
  point += 1e-9 * norm(bounds_.high - bounds_.low) * (0.7548776662 * unit_vector(u) + 0.5698402910 * unit_vector(v));
  std::vector<double> crossings;
  for (const auto [first, second, third] : surface_.triangles) {
    const Vec3 a = surface_.vertices[first] - point;
    const Vec3 b = surface_.vertices[second] - point;
    const Vec3 c = surface_.vertices[third] - point;
    const Vec3 weights{cross(b, c)[axis], cross(c, a)[axis], cross(a, b)[axis]};
    const auto [least, most] = std::minmax({weights.x, weights.y, weights.z});
    if (least > 0 || most < 0)
      crossings.push_back(point[axis] +
                          dot(weights, {a[axis], b[axis], c[axis]}) / (weights.x + weights.y + weights.z));
  }
  std::ranges::sort(crossings);
  std::vector<Extent> ranges;
  for (std::size_t i = 1; i < crossings.size(); i += 2) ranges.push_back({crossings[i - 1], crossings[i]});
  return ranges;
}

}  // namespace ldpm
