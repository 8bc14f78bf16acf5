#include "core/loading/axial_tests.h"

#include <algorithm>
#include <set>

#include "common/input_error.h"
#include "core/loading/section.h"

namespace ldpm {
namespace {

std::vector<NodeIndex> end_nodes(const Mesostructure& mesh, double z, double tolerance) {
  std::vector<NodeIndex> nodes;
  for (NodeIndex node = 0; node < mesh.positions.size(); ++node) {
    if (std::abs(mesh.positions[node].z - z) <= tolerance) nodes.push_back(node);
  }
  if (nodes.size() < 3) throw InputError::at_key("test.kind", "needs a specimen with flat ends across z");
  return nodes;
}

void hold_sides(const Mesostructure& mesh, std::span<const Triangle> boundary, std::set<Dof>& supports) {
  for (const Triangle& face : boundary) {
    const Vec3 origin = mesh.positions[face[0]];
    const Vec3 normal = normalized(cross(mesh.positions[face[1]] - origin, mesh.positions[face[2]] - origin));
    if (std::abs(normal.z) > 0.999) continue;
    for (const NodeIndex node : face) supports.insert({dof_of(node, 0), dof_of(node, 1)});
  }
}

}  // namespace

Loading axial_loading(const Mesostructure& mesh, const AxialTest& test) {
  const Bounds bounds = bounds_of(mesh.positions);
  const double height = bounds.high.z - bounds.low.z;
  const std::vector<Triangle> boundary = boundary_of(mesh);
  const Dof platen = dof_of(mesh.positions.size(), 2);
  const std::vector<int> held = test.sliding_ends ? std::vector{3, 4} : std::vector{0, 1, 3, 4, 5};

  Loading loading{.dof_count = dof_of(mesh.positions.size() + 1, 0)};
  std::set<Dof> supports;
  for (const NodeIndex node : end_nodes(mesh, bounds.low.z, 1e-6 * height)) {
    supports.insert(dof_of(node, 2));
    for (const int component : held) supports.insert(dof_of(node, component));
  }
  for (const NodeIndex node : end_nodes(mesh, bounds.high.z, 1e-6 * height)) {
    loading.links.push_back({dof_of(node, 2), platen, 1});
    for (const int component : held) supports.insert(dof_of(node, component));
  }
  if (test.confined) hold_sides(mesh, boundary, supports);
  loading.supports.assign(supports.begin(), supports.end());

  const double direction = test.travel > 0 ? 1 : -1;
  const double area = least_section_area(mesh.positions, boundary, 2);
  loading.actuators = {{{{platen, direction}}}};
  loading.stages = {{{{0, Control::kDisplacement, {{1, std::abs(test.travel)}}}}}};
  loading.gauges = {{"displacement_mm", Gauge::Source::kDisplacements, {{platen, direction}}},
                    {"load_N", Gauge::Source::kActuatorLoads, {{0, 1}}},
                    {"strain", Gauge::Source::kDisplacements, {{platen, direction / height}}},
                    {"stress_MPa", Gauge::Source::kActuatorLoads, {{0, 1 / area}}}};
  return loading;
}

}  // namespace ldpm
