#include <algorithm>
#include <numbers>

#include "core/standard_tests/datasheet_errors.h"
#include "core/standard_tests/failure.h"
#include "core/standard_tests/strips.h"

namespace ldpm {
namespace {

struct SplittingSizes {
  double strip_width;  // mm
  double diameter;     // mm; the height of a box
};

SplittingSizes splitting_sizes(const TestSpec& test, const Specimen& specimen) {
  const std::optional<Disc> disc = disc_of(specimen);
  const double diameter = disc ? disc->diameter : specimen.size().z;
  return {strip_width(test, specimen, diameter / 10), diameter};
}

// A cylinder is split across its flats if it has some, and otherwise across z or, if that is its axis, across x.
std::pair<int, int> splitting_axes(const Specimen& specimen) {
  const std::optional<Disc> disc = disc_of(specimen);
  const int along = disc ? disc->axis : 1;
  const int across = along == 2 ? 0 : 2;
  const auto has_flat = [&](int axis) { return is_flat(specimen, static_cast<Face>(2 * axis)); };
  return {along, !has_flat(across) && has_flat(3 - along - across) ? 3 - along - across : across};
}

// Whether 2P/(πDL) is the stress that splits it, as it is not in a ring or a notched or hollow specimen.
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
  for (const auto& [name, side] : {std::pair("top", 1), std::pair("bottom", -1)}) {
    PlatenSpec& strip = add_rim_strip(builder, name, along, side * unit_vector(across), width, disc ? diameter : 0);
    strip.is_packed = strip.contact == Contact::kBearing && !strip.pad;
  }
  builder.add_main_gauges(diameter, std::numbers::pi * diameter * specimen.size()[along] / 2);
}

std::optional<Notice> why_no_splitting_strength(const TestRecord& record) {
  if (record.material.is_elastic || splits_as_a_solid(record.specimen)) return std::nullopt;
  return Notice{"no-splitting-strength", "specimen",
                "the splitting strength is left out, because 2P/(πDL) holds only for a solid cylinder or box, and this "
                "specimen has a hole or a notch; use the peak load with the formula for its shape"};
}

Notice crushed_halves(const TestSpec& test, const Failure& failure) {
  constexpr double kMargin = 1.05;  // so that a run to that travel still shows its peak
  const double travel = kMargin * failure.shown_by.gauges[kDisplacement];
  const ActionSpec& jack = test.main.actions[0];
  const bool is_plain_push =
      test.jack_sets(ActionSpec::Quantity::kDisplacement) && jack.control.empty() && jack.history.empty();
  return {"split-before-peak", is_plain_push ? "test.displacement" : "test",
          fmt::format("the specimen split at {:.4g} MPa, and the strength shown is that of its halves as they are "
                      "crushed; end the test sooner, {}",
                      failure.peak.gauges[kStress],
                      is_plain_push ? fmt::format("with test.displacement = {:.3g}", travel)
                                    : fmt::format("at a travel of {:.3g} mm", travel))};
}

// The split then shows as no more than a knee in the curve, and the peak comes long after it.
bool is_held_by_its_strips(const TestRecord& record) {
  constexpr double kWideStrip = 0.15;       // of the diameter; narrower ones cannot hold the halves
  constexpr double kElasticLoad = 0.25;     // of the peak, which is well below the split
  constexpr double kSplitSecant = 2.0 / 3;  // of the elastic one; a solid cylinder keeps more until its peak
  const auto [width, diameter] = splitting_sizes(record.test, record.specimen);
  const Row& peak = record.curve.rows[record.curve.peak_row];
  const Row& elastic = *std::find_if(record.curve.rows.data(), &peak, [&](const Row& row) {
    return row.gauges[kLoad] >= kElasticLoad * peak.gauges[kLoad];
  });
  const auto secant = [](const Row& row) { return row.gauges[kLoad] / row.gauges[kDisplacement]; };
  return !record.test.platen.plate && width > kWideStrip * diameter && secant(peak) < kSplitSecant * secant(elastic);
}

Notices splitting_doubts(const TestRecord& record) {
  constexpr double kClearlyHigher = 1.1;  // than the load at the split, by more than seeds scatter
  const TestSpec& test = record.test;
  const std::optional<Failure> failure = first_failure(record.curve, /*halves_carry_on=*/true);
  if (!failure) return peak_doubts(record);
  if (record.curve.peak()[kLoad] > kClearlyHigher * failure->peak.gauges[kLoad])
    return {crushed_halves(test, *failure)};
  if (test.platen.contact == Contact::kBearing) return {};
  if (is_held_by_its_strips(record)) {
    return {{"wide-strips", "test.strip_width",
             "tied strips this wide hold the halves together after they have split, so the strength is well above a "
             "lab's; set test.ends = \"bearing\", and leave test.strip_width out"}};
  }
  const double least = least_default_strip_width(record.specimen);
  if (!test.platen.plate || test.strip_width.value_or(least) >= least) return {};
  return {{"patchy-plate", "test.plate",
           fmt::format("test.plate covers strips this narrow only in patches, which lowers the strength; leave it out, "
                       "or raise test.strip_width to {:.3g} mm",
                       kPrintedUp * least)}};
}

}  // namespace

StandardTest splitting_test() {
  return {.name = "splitting",
          .build = build_splitting,
          .bears = true,
          .usual_ends = Contact::kFixed,
          .figures = {{"splitting_strength_MPa", peak_stress}},
          .halves_carry_on = true,
          .why_no_figures = why_no_splitting_strength,
          .strength_doubts = splitting_doubts,
          .datasheet_error = splitting_error,
          .likeness = [](const TestRecord& record) { return if_plain(record, "splitting"); },
          .spread = Spread::kSplit};
}

}  // namespace ldpm
