#include "core/loading/symmetry/whole.h"

#include <algorithm>

namespace ldpm {
namespace {

// Numbers the copies of the part's nodes. One in a plane is its own copy.
class NodeCopier {
 public:
  NodeCopier(const std::vector<Vec3>& positions, Whole& whole) : positions_(positions), whole_(whole) {
    for (const Flips flips : whole.symmetry.flips()) copies_[flips].resize(positions.size());
  }

  void copy(std::size_t begin, std::size_t end, std::vector<Vec3>& positions) {
    for (const Flips flips : whole_.symmetry.flips()) {
      for (auto node = static_cast<NodeIndex>(begin); node < end; ++node) {
        const Flips planes = whole_.symmetry.through(positions_[node]);
        copies_[flips][node] = (flips & planes) != 0 ? copies_[flips & ~planes][node] : whole_.images.size();
        if ((flips & planes) != 0) continue;
        whole_.images.push_back({node, flips, planes});
        positions.push_back(whole_.symmetry.mirrored(positions_[node], flips));
      }
    }
  }

  template <std::size_t kCorners>
  std::vector<std::array<NodeIndex, kCorners>> copies_of(
      const std::vector<std::array<NodeIndex, kCorners>>& cells) const {
    std::vector<std::array<NodeIndex, kCorners>> all;
    for (const Flips flips : whole_.symmetry.flips()) {
      for (std::array<NodeIndex, kCorners> cell : cells) {
        for (NodeIndex& node : cell) node = copies_[flips][node];
        if (kCorners == 3 && is_odd(flips)) std::swap(cell[0], cell[1]);
        all.push_back(cell);
      }
    }
    return all;
  }

  void find_twins() {
    for (const int axis : whole_.symmetry.axes()) {
      for (const Whole::Image& image : whole_.images)
        whole_.twins[axis].push_back(copies_[image.flips ^ 1U << axis][image.body]);
    }
  }

 private:
  const std::vector<Vec3>& positions_;
  Whole& whole_;
  std::array<std::vector<NodeIndex>, 8> copies_;  // for each set of flips
};

}  // namespace

bool Whole::is_held(Dof dof) const {
  const Flips planes = images[dof / kDofsPerBody].planes;
  return std::ranges::any_of(std::array{0, 1, 2}, [&](int axis) {
    return has_axis(planes, axis) && mirror_sign(static_cast<int>(dof % kDofsPerBody), 1U << axis) < 0;
  });
}

Pattern Whole::image_of(const Pattern& pattern) const {
  Pattern image;
  for (const Term& term : pattern) add_scaled({image_of(term.index)}, term.weight, image);
  return merged(std::move(image));
}

std::vector<double> Whole::displacements(std::span<const double> of_part) const {
  std::vector<double> all(dof_of(images.size(), 0));
  for (Dof dof = 0; dof < all.size(); ++dof) all[dof] = image_of(dof).weight * of_part[image_of(dof).index];
  return all;
}

Whole mirror_solid(const Symmetry& symmetry, const Mesostructure& mesh, const ElasticBodies& bodies) {
  Whole whole{symmetry, {.surface_node_diameter = mesh.surface_node_diameter, .tessellation = mesh.tessellation}};
  const std::vector<Vec3>& positions = joint_positions(mesh, bodies);
  NodeCopier copier(positions, whole);
  copier.copy(0, mesh.positions.size(), whole.mesh.positions);
  for (const Whole::Image& image : whole.images) whole.mesh.diameters.push_back(mesh.diameters[image.body]);
  whole.mesh.tets = copier.copies_of(mesh.tets);
  if (!bodies.parts.empty()) {
    whole.bodies.positions = whole.mesh.positions;
    copier.copy(mesh.positions.size(), positions.size(), whole.bodies.positions);
    whole.bodies.specimen_nodes = whole.bodies.positions.size();
    whole.bodies.parts = bodies.parts;
    for (ElasticPart& part : whole.bodies.parts) part.tets = copier.copies_of(part.tets);
    std::vector<Triangle> skin = bodies.skin;
    std::erase_if(skin, [&](const Triangle& face) {
      return (symmetry.through(positions[face[0]]) & symmetry.through(positions[face[1]]) &
              symmetry.through(positions[face[2]])) != 0;
    });
    whole.bodies.skin = copier.copies_of(skin);
  }
  copier.find_twins();
  return whole;
}

}  // namespace ldpm
