#pragma once

#include "core/loading/rig_spec.h"

namespace ldpm {

// A symmetric specimen in full. The test is built on it, and results are read from it, just as if there were no
// symmetry. Only the solver works on the part, onto which the bars and the loading are folded.
struct Whole {
  // The body of the part that a body of the whole mirrors.
  struct Image {
    std::uint32_t body;
    Flips flips = 0;
    Flips planes = 0;  // that it lies in
  };

  Symmetry symmetry;
  Mesostructure mesh;
  ElasticBodies bodies;
  BarMesh bars;
  Loading loading;

  std::vector<Image> images;                        // of each body
  std::array<std::vector<std::uint32_t>, 3> twins;  // of each body, across each plane
  std::vector<std::uint32_t> beam_images;

  Term image_of(Dof dof) const {
    const Image& image = images[dof / kDofsPerBody];
    const int component = static_cast<int>(dof % kDofsPerBody);
    return {dof_of(image.body, component), mirror_sign(component, image.flips)};
  }
  // Whether a plane holds it at zero.
  bool is_held(Dof dof) const;
  Pattern image_of(const Pattern& pattern) const;
  std::vector<double> displacements(std::span<const double> of_part) const;
};

// These are called in turn, and between them the whole gets its bars and its loading. The last two throw InputError for
// what is not symmetric.
Whole mirror_solid(const Symmetry& symmetry, const Mesostructure& mesh, const ElasticBodies& bodies);
// `first_node` is the number of the part's other nodes.
BarMesh fold_bars(Whole& whole, NodeIndex first_node);
Loading fold_loading(Whole& whole, const RigSpec& spec, std::size_t part_bodies);

}  // namespace ldpm
