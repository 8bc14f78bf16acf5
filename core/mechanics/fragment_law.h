#pragma once

namespace ldpm {

// Cells that have parted or slid by this much belong to two fragments. A crack carries no tension long before.
inline constexpr double kPartedJump = 0.5;  // mm
// Of broken concrete on itself.
inline constexpr double kFragmentFriction = 0.5;

}  // namespace ldpm
