#include "core/loading/specimen/specimen.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/geometry/surface/surface.h"
#include "core/geometry/tet_faces.h"
#include "core/geometry/tet_strain.h"
#include "core/loading/specimen/section.h"

namespace ldpm {

static const BarMesh kNoBars;

Specimen::Specimen(const Mesostructure& mesh, const ElasticBodies& bodies, const BarMesh* bars)
    : mesh_(mesh),
      bars_(bars != nullptr ? *bars : kNoBars),
      positions_(bodies.positions.data(), bodies.positions.data() + bodies.specimen_nodes),
      boundary_(joint_skin(mesh, bodies)),
      bounds_(bounds_of(positions())),
      volume_(volume_of(mesh)),
      rounding_(1e-6 * norm(size())) {
  for (const ElasticPart& part : bodies.parts) {
    if (!part.key.empty()) elastic_tets_.insert(elastic_tets_.end(), part.tets.begin(), part.tets.end());
  }
  for (const Tet& tet : elastic_tets_) volume_ += std::abs(signed_volume(positions_, tet));
}

Specimen::Specimen(const Surface& skin, const Mesostructure& lattice, double node_spacing, const BarMesh& bars)
    : mesh_(lattice),
      bars_(bars),
      positions_(skin.vertices),
      boundary_(skin.triangles),
      bounds_(bounds_of(positions_)),
      volume_(volume_of(skin)),
      rounding_(1e-6 * norm(size())),
      foreseen_spacing_(node_spacing) {}

double Specimen::node_spacing() const {
  if (foreseen_spacing_) return *foreseen_spacing_;
  const auto on_lattice = [&](const Triangle& face) { return is_in_lattice(std::ranges::max(face)); };
  const bool is_buried = std::ranges::none_of(boundary_, on_lattice);
  double sum = 0;
  double count = 0;
  for (const Triangle& face : boundary_) {
    if (!is_buried && !on_lattice(face)) continue;
    for (int k = 0; k < 3; ++k) sum += norm(positions()[face[k]] - positions()[face[(k + 1) % 3]]);
    count += 3;
  }
  return sum / count;
}

bool Specimen::is_on(const Triangle& triangle, Face face) const {
  if (face == Face::kAll) return true;
  if (face == Face::kSides) return !is_on(triangle, Face::kBottom) && !is_on(triangle, Face::kTop);
  const int axis = static_cast<int>(face) / 2;
  const double level = static_cast<int>(face) % 2 == 0 ? bounds_.low[axis] : bounds_.high[axis];
  return std::ranges::all_of(triangle,
                             [&](NodeIndex node) { return std::abs(positions()[node][axis] - level) <= rounding_; });
}

std::vector<Tet> Specimen::tets() const {
  std::vector<Tet> all = mesh_.tets;
  all.insert(all.end(), elastic_tets_.begin(), elastic_tets_.end());
  return all;
}

double Specimen::radial_slack(const Selection& selection) const {
  return selection.tolerance || !selection.cylinder ? selection.tolerance.value_or(0) : kFacetBulge * node_spacing();
}

bool Specimen::is_within(const Vec3& point, const Selection& selection, double radial_slack) const {
  const double tolerance = selection.tolerance.value_or(rounding_);
  if (selection.cylinder && !selection.cylinder->contains(point, tolerance, radial_slack)) return false;
  return std::ranges::all_of(std::array{0, 1, 2}, [&](int axis) {
    const std::optional<double>& plane = selection.planes[axis];
    if (plane && std::abs(point[axis] - *plane) > tolerance) return false;
    return !selection.box || (point[axis] >= selection.box->low[axis] - tolerance &&
                              point[axis] <= selection.box->high[axis] + tolerance);
  });
}

std::vector<NodeIndex> Specimen::nearest_of(std::vector<NodeIndex> nodes, const Selection& selection) const {
  if (!selection.near || nodes.empty()) return nodes;
  return {std::ranges::min(nodes, {}, [&](NodeIndex node) { return norm(position(node) - *selection.near); })};
}

std::vector<NodeIndex> Specimen::bar_nodes(const Selection& selection) const {
  if ((selection.near && !selection.bar) || selection.face > Face::kTop) return {};
  const double slack = radial_slack(selection);
  std::vector<NodeIndex> chosen;
  for (const BarMesh::Bar& bar : bars_.bars) {
    if (selection.bar.value_or(bar.kind) != bar.kind) continue;
    const auto [first, last] = bars_.ends_of(bar);
    const bool takes_all = selection.bar || !selection.nodes.empty();
    if (!bar.closed) chosen.insert(chosen.end(), {first, last});
    for (std::size_t i = bar.first_beam + (bar.closed ? 0 : 1); i < bar.end_beam && takes_all; ++i)
      chosen.push_back(bars_.beams[i].from);
  }
  std::erase_if(chosen, [&](NodeIndex node) {
    const int face = static_cast<int>(selection.face.value_or(Face::kLeft));
    const double depth = std::abs(position(node)[face / 2] - (face % 2 == 0 ? bounds_.low : bounds_.high)[face / 2]);
    return (selection.face && depth > rounding_) || !is_within(position(node), selection, slack) ||
           (!selection.nodes.empty() && std::ranges::count(selection.nodes, node) == 0);
  });
  return nearest_of(std::move(chosen), selection);
}

void Specimen::check(const Selection& selection, const Key& key) const {
  for (const NodeIndex node : selection.nodes) {
    if (node >= node_count())
      key.refuse("nodes", fmt::format("has {}, but the last node is {}", node, node_count() - 1));
  }
}

std::vector<NodeIndex> Specimen::nodes(const Selection& selection) const {
  if (selection.bar) return {};
  std::vector<bool> on_face(positions().size(), !selection.face);
  for (const Triangle& triangle : boundary_) {
    if (!selection.face || !is_on(triangle, *selection.face)) continue;
    for (const NodeIndex node : triangle) on_face[node] = true;
  }
  std::vector<bool> listed(node_count(), selection.nodes.empty());
  for (const NodeIndex node : selection.nodes) listed.at(node) = true;

  const double slack = radial_slack(selection);
  std::vector<NodeIndex> chosen;
  for (NodeIndex node = 0; node < positions().size(); ++node) {
    if (on_face[node] && listed[node] && is_within(positions()[node], selection, slack)) chosen.push_back(node);
  }
  return nearest_of(std::move(chosen), selection);
}

std::vector<Triangle> Specimen::faces(const Selection& selection) const {
  const std::vector<NodeIndex> chosen = nodes(selection);
  std::vector<Triangle> faces;
  for (const Triangle& triangle : boundary_) {
    if (is_on(triangle, selection.face.value_or(Face::kAll)) &&
        std::ranges::all_of(triangle, [&](NodeIndex node) { return std::ranges::binary_search(chosen, node); })) {
      faces.push_back(triangle);
    }
  }
  return faces;
}

Vec3 Specimen::area_vector(const Triangle& face) const {
  return cross(positions()[face[1]] - positions()[face[0]], positions()[face[2]] - positions()[face[0]]) / 2;
}

double Specimen::section_at(int axis, double position) const {
  return section_area(positions(), boundary_, axis, position);
}

double Specimen::nominal_section(int axis) const {
  // The section of a faceted cylinder wavers by up to a few percent around the true one.
  const double mean = volume_ / size()[axis];
  const double least = least_section_area(positions(), boundary_, axis);
  return least > 0.97 * mean ? mean : least;
}

std::optional<Pattern> Specimen::motion_at(const Vec3& point, const Vec3& direction) const {
  // A point on a curved surface may lie a little outside the faceted one.
  double best = -0.5;
  std::optional<Pattern> pattern;
  for (const std::vector<Tet>* tets : {&mesh_.tets, &elastic_tets_}) {
    for (const Tet& tet : *tets) {
      const std::array<Vec3, 4> gradients = shape_gradients(positions(), tet);
      std::array<double, 4> weights;
      for (int k = 0; k < 4; ++k) weights[k] = 1 + dot(gradients[k], point - positions()[tet[k]]);
      if (std::ranges::min(weights) <= best) continue;
      best = std::ranges::min(weights);
      pattern.emplace();
      for (int k = 0; k < 4; ++k) add_translation(tet[k], direction, weights[k], *pattern);
    }
  }
  return pattern;
}

// By the divergence theorem, only the surface's motion matters.
Pattern Specimen::mean_strain(const Vec3& direction) const {
  Pattern pattern;
  for (const Triangle& face : boundary_) {
    const double weight = dot(area_vector(face), direction) / (3 * volume_);
    for (const NodeIndex node : face) add_translation(node, direction, weight, pattern);
  }
  return merged(std::move(pattern));
}

}  // namespace ldpm
