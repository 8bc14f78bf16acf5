#pragma once

#include "core/solvers/structure.h"

namespace ldpm {

// E and ν of the undamaged lattice, from a static test in uniaxial stress along z (Cusatis et al. 2011, section 4.1).
// It works for any shape. The model has no loading and no elastic regions yet.
ElasticConstants measure_elastic_constants(const Model& model);

}  // namespace ldpm
