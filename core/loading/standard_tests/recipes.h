#pragma once

#include "core/loading/specimen/specimen.h"

namespace ldpm {

namespace v1 {
class Action;
class Test;
}  // namespace v1

// A resolved test in the general terms of a custom one. The user's own supports, platens and gauges come first in their
// lists, so that errors name the right entry.
v1::Test as_custom_test(const v1::Test& test, const Specimen& specimen);

// The target and history that a standard test gives its jack or its pressure.
v1::Action main_action(const v1::Test& test);

// Whether a standard test has a stage before its main one.
bool has_preload(const v1::Test& test);

// Between a beam's supports, mm.
double span_of(const v1::Test& test, const Specimen& specimen);

// Between the inner pair of a four-point test, mm; otherwise 0.
double inner_span_of(const v1::Test& test, const Specimen& specimen);

// Whether the specimen rests on rollers.
bool is_beam(const v1::Test& test);

}  // namespace ldpm
