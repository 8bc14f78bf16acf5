// The standard tests that load a specimen through narrow strips.
#include <algorithm>
#include <numbers>

#include "core/loading/standard_tests/bent_beam.h"
#include "core/loading/standard_tests/strips.h"

namespace ldpm {

SplittingSizes splitting_sizes(const v1::Test& test, const Specimen& specimen) {
  const std::optional<Disc> disc = disc_of(specimen);
  const double diameter = disc ? disc->diameter : specimen.size().z;
  return {strip_width(test, specimen, diameter / 10), diameter};
}

// A cylinder is split across its flats if it has some, and otherwise across z or, if that is its axis, across x.
static std::pair<int, int> splitting_axes(const Specimen& specimen) {
  const std::optional<Disc> disc = disc_of(specimen);
  const int along = disc ? disc->axis : 1;
  const int across = along == 2 ? 0 : 2;
  const auto has_flat = [&](int axis) { return is_flat(specimen, static_cast<Face>(2 * axis)); };
  return {along, !has_flat(across) && has_flat(3 - along - across) ? 3 - along - across : across};
}

bool splits_as_a_solid(const Specimen& specimen) {
  constexpr double kWhole = 0.93;  // A coarsely faceted cylinder has more than this share of its plane and its volume.
  const auto [along, across] = splitting_axes(specimen);
  const int normal = 3 - along - across;
  Vec3 size = specimen.size();
  if (const std::optional<Disc> disc = disc_of(specimen)) {
    for (const int axis : {across, normal}) size[axis] = std::min(size[axis], disc->diameter);
  }
  return specimen.section_at(normal, specimen.middle()[normal]) > kWhole * size[along] * size[across] &&
         specimen.volume() > kWhole * std::numbers::pi / 4 * size.x * size.y * size.z;
}

void build_splitting(TestBuilder& builder) {
  const Specimen& specimen = builder.specimen;
  const std::optional<Disc> disc = disc_of(specimen);
  if (!disc) builder.need_flat({Face::kBottom, Face::kTop}, "a round wall about x, y or z, or a flat top and bottom");
  const auto [along, across] = splitting_axes(specimen);
  const auto [width, diameter] = splitting_sizes(builder.test, specimen);
  if (width > diameter / 2)
    throw InputError::at_key("test", "needs strips of over half the specimen; use finer aggregate");
  add_rim_strip(builder, "top", along, unit_vector(across), width, disc ? diameter : 0);
  add_rim_strip(builder, "bottom", along, -1 * unit_vector(across), width, disc ? diameter : 0);
  builder.add_main_gauges(diameter, std::numbers::pi * diameter * specimen.size()[along] / 2);
}

static double checked_span(const TestBuilder& builder) {
  const Vec3 size = builder.specimen.size();
  const double span = span_of(builder.test, builder.specimen);
  if (span > size.x * (1 + 1e-6))
    throw InputError::at_key("test.span", fmt::format("is longer than the beam, which is {:g} mm along x", size.x));
  if (builder.test.inner_span() >= span)
    throw InputError::at_key("test.inner_span", fmt::format("must be below the span of {:g} mm", span));
  if (span <
      inner_span_of(builder.test, builder.specimen) + 2 * strip_width(builder.test, builder.specimen, size.z / 5))
    throw InputError::at_key("test.span", "is too short for the strips; a beam spans x");
  return span;
}

static v1::Platen& add_roller(TestBuilder& builder, const char* name, double offset, Face face = Face::kBottom) {
  v1::Platen& roller = add_strip(builder, name, offset, face);
  roller.add_free(v1::DOF_UX);
  roller.add_free(v1::DOF_RY);
  return roller;
}

// The jack bears on a lever over "top" and `follower`, which carries `ratio` times the load of "top". The job's target,
// the displacement and the load are the jack's.
static void add_lever(TestBuilder& builder, double top_offset, const char* follower, double offset, double ratio) {
  add_strip(builder, "top", top_offset, Face::kTop).add_free(v1::DOF_RY);
  v1::Platen& roller = add_roller(builder, follower, offset, Face::kTop);
  roller.set_lever_with("top");
  roller.set_load_ratio(ratio);
  builder.add_gauge("displacement", v1::Gauge::KIND_JACK_TRAVEL, "top", 1 / (1 + ratio));
  builder.add_gauge("load", v1::Gauge::KIND_LOAD, "top", 1 + ratio);
  v1::Action& jack = builder.jack();
  if (jack.has_displacement() && jack.control().empty()) jack.set_displacement(jack.displacement() * (1 + ratio));
  if (jack.has_load()) jack.set_load(jack.load() / (1 + ratio));
}

static void add_mouth_gauge(TestBuilder& builder, const BentBeam& beam) {
  const Specimen& specimen = builder.specimen;
  const std::optional<BeamSection> notch = beam.at_mouth();
  if (!notch) return;
  const Vec3 soffit = specimen.middle() - Vec3{0, 0, specimen.size().z / 2};
  Vec3 from = soffit - Vec3{specimen.size().x / 2, 0, 0};
  Vec3 to = soffit + Vec3{specimen.size().x / 2, 0, 0};
  for (const NodeIndex node : specimen.nodes({.face = Face::kBottom})) {
    const double x = specimen.positions()[node].x;
    if (x < notch->x) from.x = std::max(from.x, x);
    if (x > notch->x) to.x = std::min(to.x, x);
  }
  // A channel or an angle has no soffit in the middle of its width.
  if (specimen.is_meshed() && !(specimen.motion_at(from, {1, 0, 0}) && specimen.motion_at(to, {1, 0, 0})))
    from.y = to.y = specimen.position(specimen.nodes({.face = Face::kBottom, .near = from}).front()).y;
  builder.add_extensometer("cmod", from, to);
}

void build_three_point_bending(TestBuilder& builder) {
  const bool has_crown = is_half_disc(builder.specimen);
  if (builder.test.kind() == v1::Test::KIND_SEMI_CIRCULAR_BEND && !has_crown) {
    throw InputError::at_key("test.kind",
                             "needs a half disc whose flat face is the bottom and whose axis is y; use "
                             "shape = \"half-disc\", or turn the STL surface");
  }
  if (!has_crown) builder.need_flat({Face::kBottom, Face::kTop}, "a flat top and bottom");
  const double span = checked_span(builder);
  const Vec3 size = builder.specimen.size();
  if (has_crown)
    add_rim_strip(builder, "top", 1, {0, 0, 1}, strip_width(builder.test, builder.specimen, size.z / 5), size.x);
  if (!has_crown) add_strip(builder, "top", 0, Face::kTop);
  add_roller(builder, "left", -span / 2);
  add_roller(builder, "right", span / 2);
  // The strain and stress at the soffit of a slender, elastic beam with no notch.
  const BentBeam beam(builder.test, builder.specimen);
  builder.add_main_gauges(span * span / (12 * beam.centroid_height()),
                          beam.modulus_share() * 2 * size.y * size.z * size.z / (3 * span));
  add_mouth_gauge(builder, beam);
}

void build_en_14651(TestBuilder& builder) {
  if (!BentBeam(builder.test, builder.specimen).at_mouth()) {
    throw InputError::at_key("test.kind",
                             "needs a beam with a notch in the middle; the standard's has size = [550, 150, 150] and "
                             "notches = [{ face = \"bottom\", depth = 25 }]");
  }
  build_three_point_bending(builder);
}

// ASTM C78 and EN 12390-5. A lever shares the jack's load equally, however the beam cracks.
void build_four_point_bending(TestBuilder& builder) {
  builder.need_flat({Face::kBottom, Face::kTop}, "a flat top and bottom");
  const double span = checked_span(builder);
  const double inner = inner_span_of(builder.test, builder.specimen);
  const Vec3 size = builder.specimen.size();
  if (const double least = 1.1 * strip_width(builder.test, builder.specimen, size.z / 5); inner < least)
    throw InputError::at_key("test.inner_span", fmt::format("must be at least {:.3g} mm to part the strips", least));
  add_lever(builder, inner / 2, "twin", -inner / 2, 1);
  add_roller(builder, "left", -span / 2);
  add_roller(builder, "right", span / 2);
  // The strain and stress at the soffit of a slender, elastic beam with no notch.
  const BentBeam beam(builder.test, builder.specimen);
  const double arm = (span - inner) / 2;
  builder.add_gauge("strain", v1::Gauge::KIND_JACK_TRAVEL, "top",
                    3 * beam.centroid_height() / (arm * (3 * span - 4 * arm)));
  builder.add_gauge("stress", v1::Gauge::KIND_LOAD, "top", 6 * arm / (beam.modulus_share() * size.y * size.z * size.z));
  add_mouth_gauge(builder, beam);
}

// Cusatis et al. 2006, section 6. The lever shares the jack's load F between F1 and F2 = F1·c/S.
void build_four_point_shear(TestBuilder& builder) {
  builder.need_flat({Face::kBottom, Face::kTop}, "a flat top and bottom");
  const double span = checked_span(builder);
  const double inner = builder.test.inner_span();
  const double ratio = inner / span;
  add_lever(builder, inner / 2, "outer", -span / 2, ratio);
  add_roller(builder, "left", -inner / 2);
  add_roller(builder, "right", span / 2);
  const BentBeam beam(builder.test, builder.specimen);
  builder.add_gauge("strain", v1::Gauge::KIND_JACK_TRAVEL, "top", 1 / ((1 + ratio) * builder.specimen.size().z));
  builder.add_gauge("stress", v1::Gauge::KIND_LOAD, "top", (1 - ratio) / beam.sheared_area());
  builder.add_gauge("inner_load", v1::Gauge::KIND_LOAD, "top");
  builder.add_gauge("inner_displacement", v1::Gauge::KIND_MOTION, "top");
  builder.add_gauge("outer_displacement", v1::Gauge::KIND_MOTION, "outer");
  add_mouth_gauge(builder, beam);
}

}  // namespace ldpm
