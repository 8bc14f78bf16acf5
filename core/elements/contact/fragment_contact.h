#pragma once

#include <memory>
#include <vector>

#include "core/elements/facets/facet_element.h"

namespace ldpm {

// Contact between cells that no live edge joins. Each node on the surface, or with a retired edge, has a sphere of half
// its shortest edge. `masses` has an entry for each degree of freedom. The other arguments must outlive it.
std::unique_ptr<Element> make_fragment_contact(const Mesostructure& mesh, const FacetElement& facets,
                                               std::vector<double> masses);

}  // namespace ldpm
