#include "core/loading/rig/pressure.h"

#include <Eigen/LU>
#include <algorithm>
#include <map>

#include "core/geometry/cells/tessellation.h"

// Facets are projected, so those of a surface cell do not quite balance a pressure on its outer faces. Once they yield,
// that mismatch alone would push the cell out of the specimen. So each cell is given what its facets balance.
namespace ldpm {
namespace {

struct Wrench {
  Vec3 force;
  Vec3 moment;  // about the node

  void add(const Vec3& more, const Vec3& arm) {
    force += more;
    moment += cross(arm, more);
  }
};

struct SurfaceCell {
  double area = 0;
  double loaded_area = 0;
  Wrench load;      // of the pressure on its loaded faces
  Wrench mismatch;  // what its facets balance, less the pressure on all its faces
};

using Cells = std::map<NodeIndex, SurfaceCell>;

// A cell owns the kite between its node, the middles of two edges and the face's centroid.
Vec3 kite_arm(const Specimen& specimen, const Vec3& centroid, NodeIndex node) {
  return 7.0 / 12 * (centroid - specimen.position(node));
}

bool is_lattice_face(const Specimen& specimen, const Triangle& face) {
  return specimen.is_in_lattice(std::ranges::max(face)) && specimen.mesh().tessellation != Tessellation::kCarrier;
}

void find_mismatches(const Specimen& specimen, Cells& cells) {
  for (const Triangle& face : boundary_of(specimen.mesh())) {
    const Vec3 centroid = (specimen.position(face[0]) + specimen.position(face[1]) + specimen.position(face[2])) / 3;
    for (const NodeIndex node : face) {
      if (!cells.contains(node)) continue;
      cells[node].area += norm(specimen.area_vector(face));
      cells[node].mismatch.add(specimen.area_vector(face) / 3, kite_arm(specimen, centroid, node));
    }
  }
  const std::vector<Vec3>& positions = specimen.positions();
  for (const Tet& tet : specimen.mesh().tets) {
    if (std::ranges::none_of(tet, [&](NodeIndex node) { return cells.contains(node); })) continue;
    for (const Facet& facet : facets_of(specimen.mesh(), tet)) {
      for (const auto& [node, other] : {std::pair(facet.from, facet.to), std::pair(facet.to, facet.from)}) {
        if (!cells.contains(node)) continue;
        cells[node].mismatch.add(facet.projected_area * normalized(positions[other] - positions[node]),
                                 facet.centroid - positions[node]);
      }
    }
  }
  for (auto& [node, cell] : cells) {
    const double share = cell.loaded_area / std::max(cell.area, cell.loaded_area);
    cell.mismatch = {share * cell.mismatch.force, share * cell.mismatch.moment};
  }
}

// Takes a linear field of tractions off the mismatches, so that they add no force, moment or mean stress.
void neutralise(const Specimen& specimen, Cells& cells) {
  const double scale = norm(specimen.size());
  const auto basis = [&](NodeIndex node) {
    const Vec3 place = (specimen.positions()[node] - specimen.middle()) / scale;
    return Eigen::Vector4d(place.x, place.y, place.z, 1);
  };
  Eigen::Matrix4d gram = Eigen::Matrix4d::Zero();
  Eigen::Matrix<double, 4, 3> excess = Eigen::Matrix<double, 4, 3>::Zero();
  for (const auto& [node, cell] : cells) {
    gram += cell.loaded_area * basis(node) * basis(node).transpose();
    for (int i = 0; i < 3; ++i) {
      excess.col(i) += cell.mismatch.force[i] * basis(node);
      for (int j = 0; j < 3; ++j) excess(j, i) += cross(cell.mismatch.moment, unit_vector(j))[i] / (2 * scale);
    }
  }
  // Over a flat face the field is not unique, and any solution serves.
  const Eigen::Matrix<double, 4, 3> field = Eigen::FullPivLU<Eigen::Matrix4d>(gram).setThreshold(1e-9).solve(excess);
  for (auto& [node, cell] : cells) {
    for (int i = 0; i < 3; ++i) cell.mismatch.force[i] -= cell.loaded_area * basis(node).dot(field.col(i));
  }
}

// Takes off the force and moment that the mismatches still add, as over a flat face or a patch.
void cancel_resultant(const Specimen& specimen, Cells& cells) {
  constexpr double kRounding = 1e-10;
  double area = 0;
  Vec3 centre;
  for (const auto& [node, cell] : cells) {
    area += cell.loaded_area;
    centre += cell.loaded_area * specimen.position(node);
  }
  Wrench sum;
  for (const auto& [node, cell] : cells) {
    sum.add(cell.mismatch.force, specimen.position(node) - centre / area);
    sum.moment += cell.mismatch.moment;
  }
  if (norm(sum.force) + norm(sum.moment) / norm(specimen.size()) < kRounding * area) return;
  for (auto& [node, cell] : cells) {
    cell.mismatch.force -= cell.loaded_area / area * sum.force;
    cell.mismatch.moment -= cell.loaded_area / area * sum.moment;
  }
}

}  // namespace

Pattern unit_pressure(const Specimen& specimen, std::span<const FacePiece> patch) {
  Pattern pattern;
  Cells cells;
  for (const FacePiece& piece : patch) {
    for (int k = 0; k < 3; ++k) {
      const NodeIndex node = piece.face[k];
      const Vec3 area = piece.thirds[k] * piece.area;
      if (!is_lattice_face(specimen, piece.face)) {
        add_translation(node, area, -1.0 / 3, pattern);
        continue;
      }
      cells[node].loaded_area += norm(area);
      cells[node].load.add(area / -3, kite_arm(specimen, piece.centroid, node));
    }
  }
  if (cells.empty()) return pattern;
  find_mismatches(specimen, cells);
  // A small patch of a curved surface is so nearly flat that the linear field would be huge.
  if (std::ranges::all_of(patch, &FacePiece::is_whole)) neutralise(specimen, cells);
  cancel_resultant(specimen, cells);
  for (const auto& [node, cell] : cells) {
    add_translation(node, cell.load.force + cell.mismatch.force, 1, pattern);
    const Vec3 moment = cell.load.moment + cell.mismatch.moment;
    for (int axis = 0; axis < 3; ++axis) pattern.push_back({dof_of(node, 3 + axis), moment[axis]});
  }
  return pattern;
}

}  // namespace ldpm
