#pragma once

#include <memory>
#include <utility>

#include "core/mechanics/element.h"

namespace ldpm {

// A law sees only the strain that is left after creep, and so only part of the work. These two stand first and last
// among the elements that creep, and count the rest of the work of their forces as a loss.
std::pair<std::unique_ptr<Element>, std::unique_ptr<Element>> make_creep_meters(std::size_t dofs);

}  // namespace ldpm
