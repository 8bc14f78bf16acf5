#include "core/output/tear_off.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace ldpm {
namespace {

constexpr std::size_t kMostProbes = 40;
// In node spacings. A patch takes a cone of concrete with it. Under a whole face, only a crack in the first layer is
// not the specimen's own.
constexpr double kDepthUnderPatch = 3;
constexpr double kDepthUnderFace = 1;
constexpr double kLeastOpening = 0.003;  // in node spacings; some 30 times the strain at which concrete cracks
constexpr double kContrast = 3;

// Of the lattice's nodes on the surface; not of unit length.
std::map<NodeIndex, Vec3> outward_normals(const Specimen& specimen) {
  std::map<NodeIndex, Vec3> normals;
  for (const Triangle& face : specimen.boundary()) {
    for (const NodeIndex node : face) {
      if (specimen.is_in_lattice(node)) normals[node] += specimen.area_vector(face);
    }
  }
  return normals;
}

bool covers_a_face(const Specimen& specimen, std::span<const NodeIndex> nodes) {
  for (int face = 0; face <= static_cast<int>(Face::kTop); ++face) {
    const std::vector<NodeIndex> on_face = specimen.nodes({.face = static_cast<Face>(face)});
    if (!on_face.empty() && std::ranges::includes(nodes, on_face)) return true;
  }
  return false;
}

NodeIndex nearest_node(const Specimen& specimen, const Vec3& point, std::span<const NodeIndex> but) {
  std::pair nearest(HUGE_VAL, but.front());
  for (NodeIndex node = 0; specimen.is_in_lattice(node); ++node) {
    const double distance = norm(specimen.position(node) - point);
    if (distance < nearest.first && !std::ranges::binary_search(but, node)) nearest = {distance, node};
  }
  return nearest.second;
}

Pattern extension(const Specimen& specimen, NodeIndex from, NodeIndex to) {
  Pattern pattern;
  if (from == to) return pattern;
  const Vec3 direction = normalized(specimen.position(to) - specimen.position(from));
  add_translation(to, direction, 1, pattern);
  add_translation(from, direction, -1, pattern);
  return pattern;
}

}  // namespace

TearOff::TearOff(const Specimen& specimen, const Loading& loading) {
  const double spacing = specimen.node_spacing();
  least_opening_ = kLeastOpening * spacing;
  const std::map<NodeIndex, Vec3> normals = outward_normals(specimen);
  for (const Fixture& fixture : loading.fixtures) {
    std::vector<NodeIndex> held = fixture.nodes;
    std::ranges::sort(held);
    const double reach = (covers_a_face(specimen, held) ? kDepthUnderFace : kDepthUnderPatch) * spacing;
    std::vector<NodeIndex> outer = held;
    std::erase_if(outer, [&](NodeIndex node) { return !normals.contains(node); });
    Watch watch{fixture.label};
    for (std::size_t i = 0; i < outer.size(); i += 1 + outer.size() / kMostProbes) {
      const Vec3 outward = normalized(normals.at(outer[i]));
      const int axis = main_axis(outward);
      const Vec3 step = std::min(reach, specimen.size()[axis] / 2) * outward;
      const NodeIndex middle = nearest_node(specimen, specimen.position(outer[i]) - step, held);
      const NodeIndex deep = nearest_node(specimen, specimen.position(middle) - step, held);
      watch.probes.push_back({extension(specimen, outer[i], middle), extension(specimen, middle, deep)});
    }
    if (!watch.probes.empty()) watches_.push_back(std::move(watch));
  }
}

// The gap is open under nearly all of it, unlike a hinge at a clamp, and is not a stretch of the whole specimen.
bool TearOff::is_torn(const Watch& watch, std::span<const double> displacements) const {
  std::vector<double> outer;
  std::vector<double> inner;
  for (const Probe& probe : watch.probes) {
    outer.push_back(dot(probe.outer, displacements));
    inner.push_back(dot(probe.inner, displacements));
  }
  std::ranges::sort(outer);
  std::ranges::sort(inner);
  const double usual = outer[outer.size() / 2];
  const double narrow = outer[outer.size() / 8];
  return narrow > least_opening_ && kContrast * narrow > usual && usual > kContrast * inner[inner.size() / 2];
}

void TearOff::observe(std::span<const double> displacements, double travel) {
  for (std::size_t i = 0; i < watches_.size(); ++i) {
    if (std::ranges::count(torn_, i) > 0 || !is_torn(watches_[i], displacements)) continue;
    torn_.push_back(i);
    torn_at_.push_back(travel);
  }
}

Notices TearOff::notices() const {
  Notices notices;
  for (std::size_t i = 0; i < torn_.size(); ++i) {
    notices.push_back(
        {"torn-off", "test",
         fmt::format(
             "{} has torn off at a displacement of {:.3g} mm: it pulled on the surface, and the concrete just under it "
             "broke, so the curve shows that joint and not the specimen; let it hold more of the specimen, or give "
             "it contact = \"bearing\" so that it only pushes",
             watches_.at(torn_[i]).label, torn_at_[i])});
  }
  return notices;
}

}  // namespace ldpm
