#pragma once

#include "core/laws/concrete/concrete.h"

namespace ldpm {

// Granular rock fractures and slides as concrete does. In compression its fissures close before its pores collapse.
struct RockParameters : ConcreteParameters {
  double fissure_closure;  // β1
  double fissure_opening;  // w0, mm
};

}  // namespace ldpm
