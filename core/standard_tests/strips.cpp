#include "core/standard_tests/strips.h"

#include <algorithm>

namespace ldpm {

// Of the beam's depth. A roller of 30 mm flattens a few millimetres of a beam that is 150 mm deep.
constexpr double kRollerWidth = 1.0 / 30;

static bool bears(const TestSpec& test) { return test.platen.contact == Contact::kBearing; }

// The part of the surface in `box`, which turns about `middle`.
static PlatenSpec& add_box(TestBuilder& builder, const char* name, const Vec3& middle, const Bounds& box,
                           const Vec3& direction) {
  const Selection on{.face = Face::kAll, .box = box};
  if (bears(builder.test)) return builder.add_platen(name, on, direction);
  if (builder.specimen.is_meshed() && builder.specimen.nodes(on).size() < 2) {
    throw InputError::at_key("test", fmt::format("finds no surface for its {} strip at [{}, {}, {}]; check test.span, "
                                                 "or widen test.strip_width",
                                                 name, middle.x, middle.y, middle.z));
  }
  PlatenSpec& strip = builder.add_platen(name, on, direction);
  strip.center = middle;
  return strip;
}

double least_default_strip_width(const Specimen& specimen) {
  constexpr double kNodeSpacings = 1.5;  // Narrower strips would touch too few nodes.
  return kNodeSpacings * specimen.node_spacing();
}

static double checked_width(const TestSpec& test, const Specimen& specimen, const char* key, double given) {
  const double least = least_default_strip_width(specimen) / 2;
  if (bears(test) || given >= least) return given;
  throw InputError::at_key(
      key, fmt::format("is too narrow for this mesh; use at least {:.3g} mm, or finer aggregate", kPrintedUp * least));
}

double strip_width(const TestSpec& test, const Specimen& specimen, double usual) {
  if (test.strip_width) return checked_width(test, specimen, "test.strip_width", *test.strip_width);
  return bears(test) ? usual : std::max(usual, least_default_strip_width(specimen));
}

double beam_strip_width(const TestBuilder& builder) {
  return strip_width(builder.test, builder.specimen, builder.specimen.size().z / 5);
}

double support_width(const TestBuilder& builder) {
  const std::optional<double> given = builder.test.support_width;
  return given ? checked_width(builder.test, builder.specimen, "test.support_width", *given)
               : beam_strip_width(builder);
}

double loading_strip_width(const TestBuilder& builder) {
  if (!bears(builder.test) || !builder.specimen.bars().bars.empty()) return beam_strip_width(builder);
  return builder.test.strip_width.value_or(kRollerWidth * builder.specimen.size().z);
}

PlatenSpec& add_strip(TestBuilder& builder, const char* name, double offset, Face face, double width) {
  const Specimen& specimen = builder.specimen;
  const Vec3 size = specimen.size();
  const double inward = face == Face::kTop ? -1 : 1;
  const Vec3 middle = specimen.middle() + Vec3{offset, 0, -inward * size.z / 2};
  // A strip that bears turns about the middle of what it covers, so it must not stand out beyond the beam's end.
  const double overhang = std::max(size.x / 2 - std::abs(offset), kRollerWidth * size.z / 2);
  const Vec3 reach{bears(builder.test) ? std::min(width / 2, overhang) : width / 2, size.y, 0};
  Bounds box{middle - reach, middle + reach};
  // With all its nodes to one side it would tip over, so on coarse elements it reaches further.
  const auto has_node_on = [&](double side) {
    return std::ranges::any_of(specimen.nodes({.face = Face::kAll, .box = box}), [&](NodeIndex node) {
      return side * (specimen.positions()[node].x - middle.x) > -1e-6 * size.x;
    });
  };
  const bool needs_nodes = specimen.is_meshed() && !bears(builder.test);
  while (needs_nodes && !(has_node_on(1) && has_node_on(-1)) && box.high.x - box.low.x < size.z / 2)
    box = {box.low - Vec3{reach.x / 4}, box.high + Vec3{reach.x / 4}};
  // It must not bridge a notch in the middle.
  const bool is_placed = face == Face::kTop && builder.test.shear_span;
  if (offset > 0 && !is_placed) box.low.x = std::max(box.low.x, specimen.middle().x);
  if (offset < 0 && !is_placed) box.high.x = std::min(box.high.x, specimen.middle().x);
  return add_box(builder, name, middle, box, {0, 0, inward});
}

PlatenSpec& add_roller(TestBuilder& builder, const char* name, double offset, Face face) {
  PlatenSpec& roller = add_strip(builder, name, offset, face,
                                 face == Face::kBottom ? support_width(builder) : beam_strip_width(builder));
  roller.free.push_back(kUx);
  roller.free.push_back(kRy);
  return roller;
}

PlatenSpec& add_rim_strip(TestBuilder& builder, const char* name, int along, const Vec3& outward, double width,
                          double diameter) {
  constexpr double kRimMargin = 0.01;  // of the width, for the nodes on the strip's very edge
  const Vec3 size = builder.specimen.size();
  const int across = main_axis(outward);
  Vec3 reach = width / 2 * Vec3{1, 1, 1};
  reach[along] = size[along];
  reach[across] = 0;
  if (diameter > 0) {
    const double height = size[across] / (is_half_disc(builder.specimen) ? 1 : 2);  // of the rim over the axis
    reach[across] = std::max(0.0, height - std::sqrt(diameter * diameter - width * width) / 2) + kRimMargin * width;
    if (bears(builder.test)) reach[across] += builder.specimen.node_spacing() / 2;  // The facets are chords.
  }
  const Vec3 middle = builder.specimen.middle() + size[across] / 2 * outward;
  return add_box(builder, name, middle, {middle - reach, middle + reach}, -1 * outward);
}

}  // namespace ldpm
