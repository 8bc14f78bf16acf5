#pragma once

#include <string_view>

#include "common/results/declared.h"
#include "common/results/member_statistics.h"

namespace ldpm {

// A kind of specimen on which the model's error has been measured. docs/predictions.md says where each figure is from.
struct TestedKind {
  std::string_view name;      // as summary.json has it, so it never changes
  std::string_view evidence;  // It follows the count.
  MemberStatistics statistics;
  bool fails_at_diagonal_crack = false;  // The error is that of the crack's load, and not of the peak.
};

// clang-format off
inline constexpr TestedKind kTestedKinds[] = {
  {"slender-beam", "tested slender beams without stirrups", member_statistics::kSlenderBeams, true},
  {"deep-beam", "tested deep beams", member_statistics::kDeepBeams},
  {"punched-slab", "tested slabs", member_statistics::kPunchedSlabs},
  {"yielded-beam", "tested beams whose bars yielded", member_statistics::kBending},
  {"fibre-beam-in-shear", "tested beams with bars and fibres", member_statistics::kFibreBeams},
  {"compression", "cubes and cylinders, beside the codes' means", {12, 1.026, 0.033, {}, {}, {}, {25, 70}}},
  {"confined", "biaxial and triaxial strengths, beside measured ratios", {48, 0.973, 0.059, {}, {}, {}, {25, 70}}},
  {"splitting", "split cylinders, beside the mean of many tests", {6, 1.026, 0.145, {}, {}, {}, {25, 70}}},
  {"rupture", "plain beams, beside the Model Code", {12, 0.885, 0.099, {100, 300}, {}, {}, {25, 70}}},
  {"tension", "plain beams beside the Model Code, whose scatter is borrowed", {12, 1, 0.099, {}, {}, {}, {25, 70}}},
  {"fibres-in-bending", "tested series of notched beams with fibres", {26, 0.92, 0.241, {}, {}, {}, {}}},
  {"bond", "pull-outs, beside the Model Code", {6, 0.896, 0.11, {}, {}, {}, {}}},
  {"anchor", "headed studs, beside the mean cone load", {3, 0.984, 0.121, {}, {}, {}, {}}},
};
// clang-format on

constexpr const auto& table_of(const TestedKind*) { return kTestedKinds; }
using Tested = Declared<TestedKind>;

}  // namespace ldpm
