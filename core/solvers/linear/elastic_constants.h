#pragma once

#include "core/base/elasticity.h"
#include "core/geometry/mesostructure.h"
#include "core/geometry/symmetry.h"
#include "core/mechanics/assembly.h"

namespace ldpm {

// E and ν of the undamaged lattice, from a static test in uniaxial stress along `axis` (Cusatis et al. 2011,
// section 4.1). It works for any shape. `contraction` is a guess of ν.
ElasticConstants measure_elastic_constants(const Mesostructure& mesh, const Assembly& lattice, double contraction,
                                           int axis = 2, const Symmetry& symmetry = {});

}  // namespace ldpm
