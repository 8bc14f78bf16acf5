#pragma once

#include <vector>

#include "core/elements/bars/bar_mesh.h"
#include "core/mechanics/orientation.h"

namespace ldpm {

// Gives each beam and each tie its own copy of its nodes, in a frame that turns with it. Their motions are small there,
// so the bars' laws serve as they are.
class CorotatedBars {
 public:
  // `positions` are those of the concrete's nodes.
  CorotatedBars(const BarMesh& bars, std::span<const Vec3> positions);

  // Its patterns refer to the copies.
  const BarMesh& mesh() const { return mesh_; }
  // Returns the motions of the copies, and clears the forces on them.
  std::span<const double> follow(std::span<const double> displacements);
  std::span<double> forces() { return forces_; }
  void add_forces_to(std::span<double> forces) const;

 private:
  struct Copy {
    NodeIndex body;
    Vec3 arm;  // from the frame's first end
    bool turns = false;
  };
  struct Frame {
    std::array<NodeIndex, 2> ends;  // It is halfway between their orientations.
    std::size_t first_copy;
    std::size_t end_copy = 0;
    Orientation turn{};
  };

  BarMesh mesh_;
  std::vector<Frame> frames_;
  std::vector<Copy> copies_;
  std::vector<double> motions_;  // and last the size of the prestress
  std::vector<double> forces_;
};

}  // namespace ldpm
