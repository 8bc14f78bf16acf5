#include <algorithm>

#include "core/standard_tests/test_builder.h"

namespace ldpm {
namespace {

double wedge_ligament(const Specimen& specimen) { return specimen.section_at(0, specimen.middle().x); }

// The upper part of the wall of the notch or its groove, on the side -1 or 1 of the middle.
Bounds loaded_wall(const TestBuilder& builder, double side) {
  constexpr double kHeight = 0.1;  // of the specimen's
  const Specimen& specimen = builder.specimen;
  const auto offset = [&](NodeIndex node) {
    const double distance = side * (specimen.position(node).x - specimen.middle().x);
    return distance > 0 ? distance : HUGE_VAL;
  };
  const double x = specimen.position(std::ranges::min(specimen.nodes({.face = Face::kTop}), {}, offset)).x;
  Bounds wall = specimen.bounds();
  wall.low.x = x - specimen.rounding();
  wall.high.x = x + specimen.rounding();
  wall.low.z = wall.high.z;
  for (const Triangle& face : specimen.faces({.planes = {x}})) {
    for (const NodeIndex node : face) wall.low.z = std::min(wall.low.z, specimen.position(node).z);
  }
  if (wall.low.z == wall.high.z)
    throw InputError::at_key(
        "test.kind", "needs a notch in the middle of the top, such as notches = [{ face = \"top\", depth = 50 }]");
  wall.low.z = std::max(wall.low.z, wall.high.z - builder.test.strip_width.value_or(kHeight * specimen.size().z));
  return wall;
}

// The load is the horizontal force that parts the walls. The wedge's vertical force is left out.
void build_wedge_splitting(TestBuilder& builder) {
  const Specimen& specimen = builder.specimen;
  builder.need_flat({Face::kTop}, "a flat top");
  const Bounds left = loaded_wall(builder, -1);
  const Bounds right = loaded_wall(builder, 1);
  builder.add_platen("top", {.face = Face::kAll, .box = right}, {1, 0, 0}).free.push_back(kRy);
  builder.add_platen("left", {.face = Face::kAll, .box = left}, {-1, 0, 0}).free.push_back(kRy);
  // The stress at the tip of the notch, by beam theory.
  const double area = wedge_ligament(specimen);
  const double height = area / specimen.size().y;
  const double arm = (right.low.z + right.high.z) / 2 - specimen.bounds().low.z - height / 2;
  builder.add_main_gauges(specimen.size().z, area / (1 + 6 * arm / height));
  const double y = specimen.middle().y;
  builder.add_extensometer("cmod_mm", {left.low.x, y, left.high.z}, {right.high.x, y, right.high.z});
}

}  // namespace

StandardTest wedge_splitting_test() {
  const auto energy = [](const TestRecord& record) {
    return std::optional(energy_per_area(record.curve, wedge_ligament(record.specimen)));
  };
  return {.name = "wedge-splitting",
          .build = build_wedge_splitting,
          .opposite = {"left"},
          .usual_ends = Contact::kBearing,
          .figures = {{"flexural_strength_MPa", peak_stress}, {"fracture_energy_J_per_m2", energy}},
          .likeness = [](const TestRecord& record) { return if_plain(record, "tension"); }};
}

}  // namespace ldpm
