#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/elements/friction/friction_contact.h"

namespace ldpm {

// A soft layer between a platen and the specimen, such as plywood.
struct Pad {
  double thickness;        // mm
  double young_modulus;    // across it, MPa
  double crushing_stress;  // MPa
};

// A piece of the surface that a platen may press on. Its patterns are the surface's motion less the platen's.
struct BearingPoint {
  Pattern squeeze;  // towards the platen
  std::array<Pattern, 2> slide;
  double area;  // as the platen sees it, mm²
  Vec3 place;
};

// Where a platen touches the specimen without holding it.
struct Bearing {
  std::size_t body;  // the platen
  std::vector<BearingPoint> points;
  FrictionLaw friction;
  std::optional<Pad> pad;
  bool is_packed = false;  // It evens out the pressure as crushed plywood does, but adds no travel.
  bool is_head = false;    // The body is the end of a bar.
};

}  // namespace ldpm
