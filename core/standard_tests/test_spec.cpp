#include "core/standard_tests/test_spec.h"

#include <algorithm>

#include "core/loading/rig/stages.h"
#include "core/standard_tests/test_builder.h"

namespace ldpm {

RigSpec rig_for(const TestSpec& test, const Specimen& specimen) {
  if (test.kind->is_custom()) return test.own;
  TestBuilder builder(test, specimen);
  test.kind->build(builder);
  return std::move(builder).finish();
}

JackUse jack_use(const TestSpec& test) {
  const auto moves = [&](const char* platen) { return first_stage_on(test.own, platen).has_value(); };
  if (!test.kind->has_jack || !test.own.has_own_stages || moves("top")) return JackUse::kDriven;
  const bool is_pushed_against =
      test.kind->on_rollers ? moves("left") && moves("right") : std::ranges::any_of(test.kind->opposite, moves);
  return is_pushed_against ? JackUse::kResting : JackUse::kIdle;
}

}  // namespace ldpm
