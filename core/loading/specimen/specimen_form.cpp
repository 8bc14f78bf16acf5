#include "core/loading/specimen/specimen_form.h"

#include <algorithm>
#include <numbers>

#include "core/geometry/tet_faces.h"
#include "core/geometry/tet_strain.h"

namespace ldpm {
namespace {

// The radius of the wall about a line along `axis`, if the surface that lies across that axis is mostly such a wall.
std::optional<double> wall_radius(const Specimen& specimen, int axis, const Vec3& center, double least_share) {
  const auto radius_at = [&](NodeIndex node) {
    Vec3 arm = specimen.positions()[node] - center;
    arm[axis] = 0;
    return norm(arm);
  };
  double radius = 0;
  for (const Triangle& face : specimen.boundary()) radius = std::max(radius, radius_at(face[0]));
  double all = 0;
  double on_wall = 0;
  for (const Triangle& face : specimen.boundary()) {
    const double area = norm(cross(specimen.area_vector(face), unit_vector(axis)));
    all += area;
    if (std::ranges::all_of(face, [&](NodeIndex node) { return radius_at(node) > 0.93 * radius; })) on_wall += area;
  }
  return on_wall > least_share * all ? std::optional(radius) : std::nullopt;
}

}  // namespace

bool is_flat(const Specimen& specimen, Face face) { return !specimen.faces({.face = face}).empty(); }

std::optional<Disc> disc_of(const Specimen& specimen) {
  for (const int axis : {2, 1, 0}) {
    if (!is_flat(specimen, static_cast<Face>(2 * axis))) continue;
    const std::optional<double> radius = wall_radius(specimen, axis, specimen.middle(), 0.45);
    const auto [narrow, wide] = std::minmax({specimen.size()[(axis + 1) % 3], specimen.size()[(axis + 2) % 3]});
    if (!radius || narrow < 1.7 * *radius) continue;
    // The corners of a faceted wall lie outside the true circle, whose area it keeps.
    const double of_equal_area = 2 * std::sqrt(specimen.volume() / specimen.size()[axis] / std::numbers::pi);
    return Disc{axis, of_equal_area > 0.97 * wide ? of_equal_area : wide};
  }
  return std::nullopt;
}

bool is_half_disc(const Specimen& specimen) {
  const Vec3 center = specimen.middle() - Vec3{0, 0, specimen.size().z / 2};
  return is_flat(specimen, Face::kBottom) && std::abs(specimen.size().x / specimen.size().z - 2) < 0.2 &&
         wall_radius(specimen, 1, center, 0.35);
}

bool has_waist(const Specimen& specimen) {
  const double inside = 1e-3 * specimen.size().z;
  const double end = std::min(specimen.section_at(2, specimen.bounds().low.z + inside),
                              specimen.section_at(2, specimen.bounds().high.z - inside));
  return specimen.nominal_section(2) < 0.75 * end;
}

double free_length(const Specimen& specimen, double grip_length) {
  const auto is_gripped = [&](NodeIndex node) {
    return std::abs(specimen.positions()[node].z - specimen.middle().z) >= specimen.size().z / 2 - grip_length;
  };
  double rigid = 0;
  for (const Tet& tet : specimen.mesh().tets) {
    if (std::ranges::all_of(tet, is_gripped)) rigid += std::abs(signed_volume(specimen.positions(), tet));
  }
  return specimen.size().z * (1 - rigid / specimen.volume());
}

double end_layer_stretch(const Specimen& specimen, Face end, std::span<const double> displacements) {
  const std::vector<NodeIndex> nodes = specimen.nodes({.face = end});
  double area = 0;
  for (const Triangle& face : specimen.faces({.face = end})) area += norm(specimen.area_vector(face));
  double swept = 0;
  for (const Tet& tet : specimen.mesh().tets) {
    if (std::ranges::none_of(tet, [&](NodeIndex node) { return std::ranges::binary_search(nodes, node); })) continue;
    const double volume = std::abs(signed_volume(specimen.positions(), tet));
    const std::array<Vec3, 4> gradients = shape_gradients(specimen.positions(), tet);
    for (int k = 0; k < 4; ++k) swept += volume * gradients[k].z * displacements[dof_of(tet[k], 2)];
  }
  return swept / area;
}

}  // namespace ldpm
