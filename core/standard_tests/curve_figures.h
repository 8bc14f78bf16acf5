#pragma once

#include "core/standard_tests/test_record.h"

// Figures that are read off a curve.
namespace ldpm {

inline std::optional<double> peak_stress(const TestRecord& record) { return record.curve.peak()[kStress]; }

// Stress over strain where the curve first reaches `stress`.
double secant_modulus(std::span<const Row> rows, double stress);

// The slope between 30% and 60% of `stress`, which leaves out the toe where a rock's fissures close.
double chord_modulus(std::span<const Row> rows, double stress);

// In J/m², for an area in mm².
double energy_per_area(const Curve& curve, double area);

// The stress when the notch's mouth has first opened by `opening` mm, or the greatest stress until then.
enum class StressAt { kOpening, kGreatest };
std::optional<double> stress_by_opening(const Curve& curve, double opening, StressAt which);

}  // namespace ldpm
