#pragma once

#include <string_view>

namespace ldpm {

// A vector that gauges can read. An element that keeps one names it, and offers it through Element::channel.
struct GaugeChannel {
  std::string_view name;

  bool operator==(const GaugeChannel&) const = default;
};

// Every model has these.
inline constexpr GaugeChannel kDisplacementChannel{"displacements"};
inline constexpr GaugeChannel kReactionChannel{"reactions"};
inline constexpr GaugeChannel kActuatorLoadChannel{"actuator loads"};
// It is no vector. A gauge of this channel reads the displacements, through its spans.
inline constexpr GaugeChannel kCrackWidthChannel{"crack width"};

}  // namespace ldpm
