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
// A dynamic run has these. What is driven has no acceleration.
inline constexpr GaugeChannel kVelocityChannel{"velocities"};
inline constexpr GaugeChannel kAccelerationChannel{"accelerations"};
// A run with [ageing] has these. The first two have an entry for each node, in °C and as a fraction.
inline constexpr GaugeChannel kTemperatureChannel{"temperatures"};
inline constexpr GaugeChannel kHumidityChannel{"humidities"};
inline constexpr GaugeChannel kAgeChannel{"age"};
enum AgeReading { kAgeInDays, kFreeStrain };
// The displacements that the stresses of elastic parts follow from. It is empty unless those creep.
inline constexpr GaugeChannel kStressingChannel{"stressing displacements"};
// It is no vector. A gauge of this channel reads the displacements, through its spans.
inline constexpr GaugeChannel kCrackWidthChannel{"crack width"};

}  // namespace ldpm
