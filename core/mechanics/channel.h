#pragma once

#include <string_view>

namespace ldpm {

// A vector that gauges can read. An element that keeps one names it, and offers it through Element::channel.
struct Channel {
  std::string_view name;

  bool operator==(const Channel&) const = default;
};

// Every model has these.
inline constexpr Channel kDisplacementChannel{"displacements"};
inline constexpr Channel kReactionChannel{"reactions"};
inline constexpr Channel kActuatorLoadChannel{"actuator loads"};

}  // namespace ldpm
