#pragma once

#include "core/loading/specimen/specimen.h"
#include "ldpm/v1/test.pb.h"

namespace ldpm {

class TestBuilder;

struct StandardTest {
  v1::Test::Kind kind;
  void (*build)(TestBuilder&) = nullptr;
  const char* strength = nullptr;        // what the summary calls the peak stress
  v1::Ends ends = v1::ENDS_UNSPECIFIED;  // if the job leaves them out
  bool on_rollers = false;
};

const StandardTest& standard_test(const v1::Test& test);

// A resolved test with the parts and stages that a custom one would need. The user's own supports, platens and gauges
// come first in their lists, so that errors name the right entry.
v1::Test with_parts(const v1::Test& test, const Specimen& specimen);

// The target and history that a standard test gives its jack or its pressure.
v1::Action main_action(const v1::Test& test);

// Whether a standard test has a stage before its main one.
bool has_preload(const v1::Test& test);

// What the stages of a standard test do with its moving platen, "top". If they never name it, it is idle, unless they
// push the specimen against it with the resting platens.
enum class JackUse { kDriven, kIdle, kResting };
JackUse jack_use(const v1::Test& test);

// The area that the stress of a test along z refers to: the least section between the grips, mm².
double axial_section(const v1::Test& test, const Specimen& specimen);

// Between a beam's supports, mm.
double span_of(const v1::Test& test, const Specimen& specimen);

// Between the inner pair of a four-point test, mm; otherwise 0.
double inner_span_of(const v1::Test& test, const Specimen& specimen);

// In mm. A job may ask for half of it.
double least_default_strip_width(const Specimen& specimen);

struct SplittingSizes {
  double strip_width;  // mm
  double diameter;     // mm; the height of a box
};
SplittingSizes splitting_sizes(const v1::Test& test, const Specimen& specimen);

// Whether 2P/(πDL) is the stress that splits it, as it is not in a ring or a notched or hollow specimen.
bool splits_as_a_solid(const Specimen& specimen);

inline bool is_beam(const v1::Test& test) { return standard_test(test).on_rollers; }

}  // namespace ldpm
