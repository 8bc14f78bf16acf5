#include <algorithm>
#include <numbers>

#include "core/standard_tests/test_builder.h"
#include "core/standard_tests/tested_members.h"

namespace ldpm {
namespace {

double support_span(const TestSpec& test, const Specimen& specimen) {
  constexpr double kOfWidth = 0.9;
  return test.span.value_or(kOfWidth * std::min(specimen.size().x, specimen.size().y));
}

Tube upright_tube(const Specimen& specimen, double diameter, double inner_diameter = 0) {
  const Vec3 height{0, 0, specimen.size().z};
  return {specimen.middle() - height, specimen.middle() + height, diameter, inner_diameter};
}

Bounds upright_box(const Specimen& specimen, const Vec3& offset, Vec3 size) {
  size.z = 2 * specimen.size().z;
  return {specimen.middle() + offset - size / 2, specimen.middle() + offset + size / 2};
}

// The slab slides freely on them, and its corners can lift.
void add_support_line(TestBuilder& builder, double span, double width) {
  const Specimen& specimen = builder.specimen;
  const std::optional<Disc> disc = disc_of(specimen);
  if (builder.test.has_round_support.value_or(disc && disc->axis == 2)) {
    builder
        .add_platen("bottom", {.face = Face::kBottom, .cylinder = upright_tube(specimen, span + width, span - width)},
                    {0, 0, 1})
        .friction = {0, 0};
    return;
  }
  constexpr std::array kNames = {"left", "right", "front", "back"};
  for (int side = 0; side < 4; ++side) {
    const int axis = side / 2;
    const Vec3 size = width * unit_vector(axis) + (span - width) * unit_vector(1 - axis);
    const Bounds box = upright_box(specimen, (side % 2 - 0.5) * span * unit_vector(axis), size);
    PlatenSpec& strip = builder.add_platen(kNames[side], {.face = Face::kBottom, .box = box}, {0, 0, 1});
    strip.friction = {0, 0};
    strip.free.push_back(3 + (1 - axis));
  }
}

// The column presses on the middle of the top, so the bars that bending stretches lie at the bottom.
void build_punching(TestBuilder& builder) {
  constexpr double kSupportWidth = 0.1;  // of the depth
  const TestSpec& test = builder.test;
  const Specimen& specimen = builder.specimen;
  builder.need_flat({Face::kBottom, Face::kTop}, "a flat top and bottom");
  Key{"test"}.need(test.column_size || test.column_diameter, "column_size",
                   "give the column's sides in mm, or its column_diameter");
  const double span = support_span(test, specimen);
  const double width = test.strip_width.value_or(kSupportWidth * specimen.size().z);
  const Vec3 column = test.column_size.value_or(test.column_diameter.value_or(0) * Vec3{1, 1});
  if (const double most = std::min(specimen.size().x, specimen.size().y) - width; span > most)
    throw InputError::at_key("test.span",
                             fmt::format("must be at most {:.5g} mm, for the supports to lie under the slab", most));
  if (std::max(column.x, column.y) >= span - width)
    throw InputError::at_key("test.span", "must be wider than the column");
  Selection on{.face = Face::kTop};
  if (test.column_size) on.box = upright_box(specimen, {}, column);
  if (test.column_diameter) on.cylinder = upright_tube(specimen, column.x);
  builder.add_platen("top", on, {0, 0, -1});
  add_support_line(builder, span, width);
  // The control perimeter of Eurocode 2.
  const double depth = tension_steel(specimen).effective_depth;
  const double perimeter =
      (test.column_size ? 2 * (column.x + column.y) : std::numbers::pi * column.x) + 4 * std::numbers::pi * depth;
  builder.add_main_gauges(span, perimeter * depth);
}

TestLikeness slab_likeness(const TestRecord& record) {
  const TestSpec& test = record.test;
  const TensionSteel steel = tension_steel(record.specimen);
  if (steel.volume == 0) return {};
  const Vec3 column = test.column_size.value_or(test.column_diameter.value_or(0) * Vec3{1, 1});
  const double shear_span = (support_span(test, record.specimen) - std::max(column.x, column.y)) / 2;
  const double area = record.specimen.volume() / record.specimen.size().z;
  TestLikeness likeness{Tested("punched-slab"), steel.effective_depth, shear_span / steel.effective_depth,
                        100 * steel.volume / (2 * area * steel.effective_depth)};
  if (record.material.has_fibres) likeness.untested.emplace_back("fibres");
  return likeness;
}

}  // namespace

StandardTest punching_test() {
  return {
      .name = "punching",
      .build = build_punching,
      .is_slab = true,
      .usual_ends = Contact::kBearing,
      .figures = {{"punching_strength_MPa", peak_stress},
                  {"effective_depth_mm",
                   [](const TestRecord& record) {
                     return std::optional(tension_steel(record.specimen).effective_depth);
                   }},
                  {"span_mm",
                   [](const TestRecord& record) { return std::optional(support_span(record.test, record.specimen)); }},
                  kTestedMean,
                  kTestedScatter},
      .likeness = slab_likeness,
      .spread = Spread::kManyCracks};
}

}  // namespace ldpm
