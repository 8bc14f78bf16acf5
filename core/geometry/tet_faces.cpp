#include "core/geometry/tet_faces.h"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "core/base/parallel.h"

namespace ldpm {

double signed_volume(std::span<const Vec3> positions, const Tet& tet) {
  const Vec3& origin = positions[tet[0]];
  return dot(cross(positions[tet[1]] - origin, positions[tet[2]] - origin), positions[tet[3]] - origin) / 6;
}

Tet ascending(Tet tet) {
  const auto order = [](NodeIndex& low, NodeIndex& high) {
    low = std::min(low, std::exchange(high, std::max(low, high)));
  };
  order(tet[0], tet[1]);
  order(tet[2], tet[3]);
  order(tet[0], tet[2]);
  order(tet[1], tet[3]);
  order(tet[1], tet[2]);
  return tet;
}

bool apex_in_front(const Mesostructure& mesh, const TetFace& face) {
  return signed_volume(mesh.positions, {face.nodes[0], face.nodes[1], face.nodes[2], face.apex}) > 0;
}

// Faces are gathered node by node, which takes a tenth of the memory that one sorted list of them all would.
void for_each_face(const Mesostructure& mesh, const std::function<void(std::span<const TetFace>)>& visit) {
  // The lowest node of a face is one of the two lowest of its tet.
  std::vector<std::size_t> starts(mesh.positions.size() + 1);
  for (std::uint32_t tet = 0; tet < mesh.tets.size(); ++tet) {
    const Tet nodes = ascending(mesh.tets[tet]);
    ++starts[nodes[0]];
    ++starts[nodes[1]];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::uint32_t> tets(starts.back());
  for (std::uint32_t tet = 0; tet < mesh.tets.size(); ++tet) {
    const Tet nodes = ascending(mesh.tets[tet]);
    tets[--starts[nodes[0]]] = tet;
    tets[--starts[nodes[1]]] = tet;
  }

  const auto add_faces_of = [&](NodeIndex node, std::vector<TetFace>& faces) {
    const auto known = std::ssize(faces);
    for (std::size_t i = starts[node]; i < starts[node + 1]; ++i) {
      const std::uint32_t tet = tets[i];
      const auto [a, b, c, d] = ascending(mesh.tets[tet]);
      if (a == node) {
        faces.insert(faces.end(), {{{a, b, c}, d, tet}, {{a, b, d}, c, tet}, {{a, c, d}, b, tet}});
      } else {
        faces.push_back({{b, c, d}, a, tet});
      }
    }
    std::ranges::sort(faces.begin() + known, faces.end(), {}, [](const TetFace& face) {
      return std::pair(std::uint64_t{face.nodes[1]} << 32 | face.nodes[2], face.tet);
    });
  };
  constexpr std::size_t kBlock = 256;  // nodes
  const auto faces_in = [&](std::size_t block) {
    std::vector<TetFace> faces;
    for (NodeIndex node = block * kBlock; node < std::min(mesh.positions.size(), (block + 1) * kBlock); ++node)
      add_faces_of(node, faces);
    return faces;
  };
  parallel_in_order(
      (mesh.positions.size() + kBlock - 1) / kBlock, usual_batch(), faces_in, [&](const std::vector<TetFace>& faces) {
        for (auto first = faces.begin(); first != faces.end();) {
          const auto last =
              std::find_if(first, faces.end(), [&](const TetFace& face) { return face.nodes != first->nodes; });
          visit({first, last});
          first = last;
        }
      });
}

}  // namespace ldpm
