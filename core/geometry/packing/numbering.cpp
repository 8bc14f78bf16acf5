#include "core/geometry/packing/numbering.h"

#include <algorithm>
#include <numeric>

#include "core/geometry/tet_faces.h"

namespace ldpm {
namespace {

constexpr int kBits = 20;

// `place` is in the unit cube.
std::uint64_t z_order(const Vec3& place) {
  std::uint64_t code = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const auto cell = static_cast<std::uint64_t>(place[axis] * ((1 << kBits) - 1));
    for (int bit = 0; bit < kBits; ++bit) code |= (cell >> bit & 1) << (3 * bit + axis);
  }
  return code;
}

}  // namespace

// Counts the tets of each lowest node, so that only those few are compared.
void sort_tets(Mesostructure& mesh) {
  std::vector<std::uint32_t> starts(mesh.positions.size() + 1);
  for (Tet& tet : mesh.tets) {
    tet = ascending(tet);
    ++starts[tet[0]];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Tet> sorted(mesh.tets.size());
  for (const Tet& tet : mesh.tets) sorted[--starts[tet[0]]] = tet;
  for (std::size_t node = 0; node < mesh.positions.size(); ++node) {
    std::sort(sorted.begin() + starts[node], sorted.begin() + starts[node + 1]);
  }
  mesh.tets = std::move(sorted);
}

void number_along_curve(Mesostructure& mesh) {
  const auto [low, high] = bounds_of(mesh.positions);
  const double side = std::max({high.x - low.x, high.y - low.y, high.z - low.z});
  std::vector<std::pair<std::uint64_t, NodeIndex>> order;
  for (const Vec3& position : mesh.positions) order.emplace_back(z_order((position - low) / side), order.size());
  std::ranges::sort(order);

  std::vector<NodeIndex> numbers(order.size());
  std::vector<Vec3> positions;
  std::vector<double> diameters;
  for (const auto& [code, node] : order) {
    numbers[node] = positions.size();
    positions.push_back(mesh.positions[node]);
    diameters.push_back(mesh.diameters[node]);
  }
  mesh.positions = std::move(positions);
  mesh.diameters = std::move(diameters);
  for (Tet& tet : mesh.tets) {
    for (NodeIndex& node : tet) node = numbers[node];
  }
  sort_tets(mesh);
}

}  // namespace ldpm
