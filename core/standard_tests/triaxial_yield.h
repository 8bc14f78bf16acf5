#pragma once

#include "core/standard_tests/test_record.h"

namespace ldpm {

// The yield point of a standard triaxial test, and the direction of plastic flow just after it. Each is there only if
// the curve reaches that far.
struct TriaxialYield {
  std::optional<double> p;  // MPa
  std::optional<double> q;
  std::optional<double> stress_ratio;
  std::optional<double> dilatancy_ratio;
};
TriaxialYield triaxial_yield(const Curve& curve);

}  // namespace ldpm
