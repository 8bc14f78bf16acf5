#pragma once

#include <memory>

#include "core/mechanics/dofs.h"
#include "core/mechanics/element.h"

namespace ldpm {

// A thin, oiled ring in a hole. It answers the mean inward motion of the wall with an even pressure.
struct Restraint {
  Pattern squeeze;   // that motion
  double stiffness;  // N/mm
};

// `restraint` must outlive it.
std::unique_ptr<Element> make_restraint(const Restraint& restraint);

}  // namespace ldpm
