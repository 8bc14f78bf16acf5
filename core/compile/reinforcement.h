#pragma once

#include "core/compile/values.h"
#include "core/models/common/bar_layouts.h"

// What the keys of bars and of sheets share.
namespace ldpm {

inline constexpr double kSteelModulus = 200e3;  // MPa
inline constexpr double kFrpDensity = 1900;     // kg/m³
// The bearing strength over fcm. A dowel with a plastic hinge then carries Rasmussen's 1.3·d²·√(fc·fy).
inline constexpr double kBearingRatio = 5;

// From the keys face, along and within.
template <class Table>
BarLayout layout_of(const Table& given, const Key& key, const Formwork& formwork) {
  const Face face = face_of(given.face()).value_or(Face::kSides);
  const std::optional<int> normal = given_or_none(face <= Face::kTop, static_cast<int>(face) / 2);
  const int along = axis_of(given.along()).value_or(formwork.main_axis(normal));
  if (along == normal) key.refuse("along", "must lie in the face; choose another axis");
  return {.key = key, .face = face, .along = along, .within = box_in(given.within())};
}

}  // namespace ldpm
