#pragma once

#include "core/elements/facets/facet_forces.h"
#include "core/elements/facets/facet_kernel.h"
#include "core/mechanics/element.h"

namespace ldpm {

// All the facets, or struts, of a mesh.
class FacetElement : public Element {
 public:
  // For what bridges the facets.
  virtual void follow_with(ChunkFollower follower) = 0;
  // The ends of the edges that carry nothing any more, the lower first.
  virtual std::vector<std::array<NodeIndex, 2>> retired_edges() const = 0;
};

// `mesh` and `lattice` must outlive it.
std::unique_ptr<FacetElement> make_facets(const Mesostructure& mesh, const Lattice& lattice,
                                          std::vector<Material> materials);

}  // namespace ldpm
