#pragma once

#include "core/standard_tests/test_spec.h"

// What the four main columns of a test mean.
namespace ldpm {

// Load over area is a stress only in a bar that is loaded over both its ends, unless a gauge defines another.
bool defines_stress(const TestSpec& test, const Specimen& specimen, const Loading& loading);

// Whether the main columns are a turn and a moment.
bool is_led_by_a_turn(const Loading& loading);

}  // namespace ldpm
