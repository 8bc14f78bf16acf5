#pragma once

#include "core/geometry/mesostructure.h"
#include "core/loading/loading.h"

namespace ldpm {

struct AxialTest {
  double travel;      // of the top platen along z, mm; negative in compression
  bool sliding_ends;  // only uz, rx and ry follow the platens
  bool confined;      // the side nodes are held in x and y
};

// Throws InputError if the specimen has no flat ends, or a side that cannot be confined.
Loading axial_loading(const Mesostructure& mesh, const AxialTest& test);

}  // namespace ldpm
