#pragma once

namespace ldpm {

// Measured over computed strength, on members that the model had not seen. The study real_members writes these, and
// docs/validation/real-members.md gives the method.
struct MemberStatistics {
  // It is empty for what a kind does not have.
  struct Range {
    double least = 0;
    double greatest = 0;
  };
  int count;
  double mean;
  double variation;       // the coefficient of variation
  Range effective_depth;  // mm
  Range slenderness;      // the shear span over that depth
  Range steel;            // %
  Range strength;         // MPa
};

namespace member_statistics {

// clang-format off
inline constexpr MemberStatistics kSlenderBeams = {32, 1.303, 0.150, {146, 1200}, {2.5, 7.05}, {0.7405, 4.217}, {22.13, 110.9}};
inline constexpr MemberStatistics kDeepBeams = {24, 1.021, 0.287, {215, 1095}, {0.4375, 2.499}, {0.69, 6}, {20, 120.1}};
inline constexpr MemberStatistics kPunchedSlabs = {16, 1.115, 0.274, {83, 353}, {2.625, 7.391}, {0.82, 3}, {19.5, 85.7}};
inline constexpr MemberStatistics kBending = {13, 1.034, 0.086, {180, 720}, {3.333, 3.333}, {0.09308, 0.3142}, {16.63, 31.96}};
inline constexpr MemberStatistics kShearPanels = {12, 1.090, 0.162, {}, {}, {}, {14.5, 29.8}};
inline constexpr MemberStatistics kFibreBeams = {6, 1.010, 0.378, {440, 940}, {3, 3}, {1.069, 1.12}, {32.1, 38.7}};
// clang-format on

}  // namespace member_statistics
}  // namespace ldpm
