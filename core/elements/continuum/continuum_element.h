#pragma once

#include "core/elements/continuum/elastic_regions.h"
#include "core/mechanics/element.h"

namespace ldpm {

// All the elastic parts. Its arguments must outlive it.
std::unique_ptr<Element> make_continuum(const ElasticBodies& bodies, const ElasticRegions& regions);

}  // namespace ldpm
