// The standard tests that load a specimen through narrow strips.
#include <algorithm>
#include <numbers>

#include "common/input_error.h"
#include "core/loading/specimen/specimen_form.h"
#include "core/loading/standard_tests/recipe.h"
#include "core/loading/standard_tests/recipes.h"

namespace ldpm {

constexpr const char* kRolls = "free: [DOF_UX, DOF_RY]";

// Narrower strips would touch too few nodes.
double Recipe::strip_width(double usual) const {
  const double least = 1.5 * specimen_.node_spacing();
  if (!test_.has_strip_width()) return std::max(usual, least);
  if (test_.strip_width() >= least / 2) return test_.strip_width();
  throw InputError::at_key("test.strip_width", fmt::format("is too narrow for this mesh; use at least {:.3g} mm, or "
                                                           "finer aggregate",
                                                           0.505 * least));
}

// The part of the surface in `box`, which turns about `middle`.
void Recipe::add_strip(const char* name, const Vec3& middle, const Bounds& box, const Vec3& direction,
                       const std::string& more) {
  if (specimen_.nodes({.face = Face::kAll, .box = box}).size() < 2) {
    throw InputError::at_key("test", fmt::format("finds no surface for its {} strip at {}; check test.span, or widen "
                                                 "test.strip_width",
                                                 name, list(middle)));
  }
  const auto& [low, high] = box;
  add_platen(name,
             fmt::format("face: FACE_ALL box: [{}, {}, {}, {}, {}, {}]", low.x, low.y, low.z, high.x, high.y, high.z),
             direction, fmt::format("center: {} {}", list(middle), more));
}

// A strip across the top or bottom of a beam, at `offset` from its middle.
void Recipe::add_roller(const char* name, double offset, Face face, const std::string& more) {
  const Vec3 size = specimen_.size();
  const double inward = face == Face::kTop ? -1 : 1;
  const Vec3 middle = specimen_.middle() + Vec3{offset, 0, -inward * size.z / 2};
  const Vec3 reach{strip_width(size.z / 5) / 2, size.y, 0};
  Bounds box{middle - reach, middle + reach};
  // With all its nodes to one side it would tip over, so on coarse elements it reaches further.
  const auto straddles = [&] {
    const std::vector<NodeIndex> nodes = specimen_.nodes({.face = Face::kAll, .box = box});
    const auto has_node_on = [&](double side) {
      return std::ranges::any_of(
          nodes, [&](NodeIndex node) { return side * (specimen_.positions()[node].x - middle.x) > -1e-6 * size.x; });
    };
    return has_node_on(1) && has_node_on(-1);
  };
  while (!straddles() && box.high.x - box.low.x < size.z / 2)
    box = {box.low - Vec3{reach.x / 4}, box.high + Vec3{reach.x / 4}};
  // It must not bridge a notch in the middle.
  if (offset > 0) box.low.x = std::max(box.low.x, specimen_.middle().x);
  if (offset < 0) box.high.x = std::min(box.high.x, specimen_.middle().x);
  add_strip(name, middle, box, {0, 0, inward}, more);
}

// A strip that runs `along` an axis, on the side that faces `outward`. That side is flat if `diameter` is 0.
void Recipe::add_rim_strip(const char* name, int along, const Vec3& outward, double width, double diameter) {
  const Vec3 size = specimen_.size();
  const int across = outward.x != 0 ? 0 : outward.y != 0 ? 1 : 2;
  Vec3 reach = width / 2 * Vec3{1, 1, 1};
  reach[along] = size[along];
  reach[across] = 0;
  if (diameter > 0) {
    const double height = size[across] / (is_half_disc(specimen_) ? 1 : 2);  // of the rim over the axis
    reach[across] = std::max(0.0, height - std::sqrt(diameter * diameter - width * width) / 2) + 0.01 * width;
  }
  const Vec3 middle = specimen_.middle() + size[across] / 2 * outward;
  add_strip(name, middle, {middle - reach, middle + reach}, -1 * outward);
}

// A cylinder is split across its flats if it has some, and otherwise across z or, if that is its axis, across x.
void Recipe::splitting() {
  const std::optional<Disc> disc = disc_of(specimen_);
  if (!disc) need_flat({Face::kBottom, Face::kTop}, "a round wall about x, y or z, or a flat top and bottom");
  const int along = disc ? disc->axis : 1;
  int across = along == 2 ? 0 : 2;
  const auto has_flat = [&](int axis) { return is_flat(specimen_, static_cast<Face>(2 * axis)); };
  if (!has_flat(across) && has_flat(3 - along - across)) across = 3 - along - across;
  const double diameter = disc ? disc->diameter : specimen_.size().z;
  const double width = strip_width(diameter / 10);
  if (width > diameter / 2)
    throw InputError::at_key("test", "needs strips of over half the specimen; use finer aggregate");
  add_rim_strip("top", along, unit_vector(across), width, disc ? diameter : 0);
  add_rim_strip("bottom", along, -1 * unit_vector(across), width, disc ? diameter : 0);
  add_main_gauges(diameter, std::numbers::pi * diameter * specimen_.size()[along] / 2);
}

double Recipe::checked_span() const {
  const Vec3 size = specimen_.size();
  const double span = span_of(test_, specimen_);
  if (span > size.x * (1 + 1e-6)) {
    throw InputError::at_key("test.span", fmt::format("is longer than the beam, which is {:g} mm along x", size.x));
  }
  if (test_.inner_span() >= span) {
    throw InputError::at_key("test.inner_span", fmt::format("must be below the span of {:g} mm", span));
  }
  if (span < inner_span_of(test_, specimen_) + 2 * strip_width(size.z / 5)) {
    throw InputError::at_key("test.span", "is too short for the strips; a beam spans x");
  }
  return span;
}

void Recipe::bending() {
  const bool has_crown = is_half_disc(specimen_);
  if (test_.kind() == v1::Test::KIND_SEMI_CIRCULAR_BEND && !has_crown) {
    throw InputError::at_key("test.kind",
                             "needs a half disc whose flat face is the bottom and whose axis is y; use "
                             "shape = \"half-disc\", or turn the STL surface");
  }
  if (!has_crown) need_flat({Face::kBottom, Face::kTop}, "a flat top and bottom");
  const double span = checked_span();
  const Vec3 size = specimen_.size();
  has_crown ? add_rim_strip("top", 1, {0, 0, 1}, strip_width(size.z / 5), size.x)
            : add_roller("top", 0, Face::kTop, "");
  add_roller("left", -span / 2, Face::kBottom, kRolls);
  add_roller("right", span / 2, Face::kBottom, kRolls);
  // The strain and stress at the soffit of a slender, elastic beam with no notch.
  add_main_gauges(span * span / (6 * size.z), 2 * size.y * size.z * size.z / (3 * span));
  add_mouth_gauge();
}

// ASTM C78 and EN 12390-5. A lever shares the jack's load equally, however the beam cracks.
void Recipe::four_point_bending() {
  need_flat({Face::kBottom, Face::kTop}, "a flat top and bottom");
  const double span = checked_span();
  const double inner = inner_span_of(test_, specimen_);
  const Vec3 size = specimen_.size();
  if (const double least = 1.1 * strip_width(size.z / 5); inner < least) {
    throw InputError::at_key("test.inner_span", fmt::format("must be at least {:.3g} mm to part the strips", least));
  }
  add_roller("top", inner / 2, Face::kTop, "free: [DOF_RY]");
  add_roller("twin", -inner / 2, Face::kTop, fmt::format("{} lever_with: 'top' load_ratio: 1", kRolls));
  add_roller("left", -span / 2, Face::kBottom, kRolls);
  add_roller("right", span / 2, Face::kBottom, kRolls);
  // The strain and stress at the soffit of a slender, elastic beam with no notch.
  const double arm = (span - inner) / 2;
  add_gauge("displacement", "kind: KIND_JACK_TRAVEL of: 'top' factor: 0.5");
  add_gauge("load", "kind: KIND_LOAD of: 'top' factor: 2");
  add_gauge("strain",
            fmt::format("kind: KIND_JACK_TRAVEL of: 'top' factor: {}", 1.5 * size.z / (arm * (3 * span - 4 * arm))));
  add_gauge("stress", fmt::format("kind: KIND_LOAD of: 'top' factor: {}", 6 * arm / (size.y * size.z * size.z)));
  add_mouth_gauge();
  share_jack(1);
}

// The job's target is for the middle of a lever, whose far end carries `ratio` times the load of "top".
void Recipe::share_jack(double ratio) {
  v1::Action& jack = actions_.front();
  if (jack.has_displacement() && jack.control().empty()) jack.set_displacement(jack.displacement() * (1 + ratio));
  if (jack.has_load()) jack.set_load(jack.load() / (1 + ratio));
}

void Recipe::add_mouth_gauge() {
  const Vec3 soffit = specimen_.middle() - Vec3{0, 0, specimen_.size().z / 2};
  if (specimen_.section_at(0, soffit.x) > 0.99 * specimen_.size().y * specimen_.size().z) return;
  Vec3 from = soffit - Vec3{specimen_.size().x / 2, 0, 0};
  Vec3 to = soffit + Vec3{specimen_.size().x / 2, 0, 0};
  for (const NodeIndex node : specimen_.nodes({.face = Face::kBottom})) {
    const double x = specimen_.positions()[node].x;
    if (x < soffit.x) from.x = std::max(from.x, x);
    if (x > soffit.x) to.x = std::min(to.x, x);
  }
  add_gauge("cmod", fmt::format("kind: KIND_EXTENSION from: {} to: {}", list(from), list(to)));
}

// Cusatis et al. 2006, section 6. The jack bears on a lever, which shares its load F between F1 and F2 = F1·c/S.
void Recipe::four_point_shear() {
  need_flat({Face::kBottom, Face::kTop}, "a flat top and bottom");
  const double span = checked_span();
  const double inner = test_.inner_span();
  const double ratio = inner / span;
  add_roller("top", inner / 2, Face::kTop, "free: [DOF_RY]");
  add_roller("outer", -span / 2, Face::kTop, fmt::format("{} lever_with: 'top' load_ratio: {}", kRolls, ratio));
  add_roller("left", -inner / 2, Face::kBottom, kRolls);
  add_roller("right", span / 2, Face::kBottom, kRolls);
  const double ligament = specimen_.section_at(0, specimen_.middle().x);
  add_gauge("displacement", fmt::format("kind: KIND_JACK_TRAVEL of: 'top' factor: {}", 1 / (1 + ratio)));
  add_gauge("load", fmt::format("kind: KIND_LOAD of: 'top' factor: {}", 1 + ratio));
  add_gauge("strain",
            fmt::format("kind: KIND_JACK_TRAVEL of: 'top' factor: {}", 1 / ((1 + ratio) * specimen_.size().z)));
  add_gauge("stress", fmt::format("kind: KIND_LOAD of: 'top' factor: {}", (1 - ratio) / ligament));
  add_gauge("inner_load", "kind: KIND_LOAD of: 'top'");
  add_gauge("inner_displacement", "kind: KIND_MOTION of: 'top'");
  add_gauge("outer_displacement", "kind: KIND_MOTION of: 'outer'");
  add_mouth_gauge();
  share_jack(ratio);
}

}  // namespace ldpm
