#pragma once

#include <array>

#include "ldpm/v1/specimen.pb.h"

namespace ldpm {

inline double millimetres_in(v1::Specimen::Unit unit) {
  constexpr std::array kMillimetres = {1.0, 1.0, 10.0, 1000.0, 25.4, 304.8, 0.001};
  return kMillimetres.at(unit);
}

}  // namespace ldpm
