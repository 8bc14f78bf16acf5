#include "core/standard_tests/test_spec.h"

#include <algorithm>

#include "core/loading/rig/stages.h"
#include "core/standard_tests/test_builder.h"

namespace ldpm {

// A clamp's jaws lie opposite each other.
static void reach_through(PlatenSpec& clamp, const Specimen& specimen) {
  const int axis = main_axis(clamp.travel);
  const Vec3 margin = specimen.size();
  Bounds box = clamp.on.box.value_or(Bounds{specimen.bounds().low - margin, specimen.bounds().high + margin});
  box.low[axis] = (specimen.bounds().low - margin)[axis];
  box.high[axis] = (specimen.bounds().high + margin)[axis];
  clamp.on.box = box;
  clamp.on.face = Face::kAll;
  clamp.on.planes[axis].reset();
}

// One that is placed by a plane gets a strip like those of the standard beams.
static void let_roll(PlatenSpec& roller, const Specimen& specimen) {
  constexpr double kHalfWidth = 0.1;  // of the depth
  constexpr double kLeastHalfWidth = 1.0 / 60;
  const int normal = main_axis(roller.travel);
  const int axis = roller.roller.value();
  if (axis == normal) roller.key.refuse("roller", "must lie in the face that the roller touches; choose another axis");
  const int rolling = 3 - normal - axis;
  roller.free.insert(roller.free.end(), {rolling, 3 + axis});
  const std::optional<double> place = roller.on.planes[rolling];
  if (!place || roller.on.tolerance) return;
  const double overhang = specimen.size()[rolling] / 2 - std::abs(*place - specimen.middle()[rolling]);
  roller.on.tolerance =
      std::clamp(overhang, kLeastHalfWidth * specimen.size()[normal], kHalfWidth * specimen.size()[normal]);
}

RigSpec rig_for(const TestSpec& test, const Specimen& specimen) {
  RigSpec rig = test.own;
  if (!test.kind->is_custom()) {
    TestBuilder builder(test, specimen);
    test.kind->build(builder);
    rig = std::move(builder).finish();
  }
  for (PlatenSpec& platen : rig.platens) {
    if (platen.roller) let_roll(platen, specimen);
    if (platen.is_clamp) reach_through(platen, specimen);
  }
  return rig;
}

JackUse jack_use(const TestSpec& test) {
  const auto moves = [&](const char* platen) { return first_stage_on(test.own, platen).has_value(); };
  if (!test.kind->has_jack || !test.own.has_own_stages || moves("top")) return JackUse::kDriven;
  const bool is_pushed_against =
      test.kind->on_rollers ? moves("left") && moves("right") : std::ranges::any_of(test.kind->opposite, moves);
  return is_pushed_against ? JackUse::kResting : JackUse::kIdle;
}

}  // namespace ldpm
