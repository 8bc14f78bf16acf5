// The errors are straight lines through the tables of docs/validation, and the leeways are their targets.
#include "core/standard_tests/datasheet_errors.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace ldpm {
namespace {

constexpr double kCalibratedStrength = 38;  // MPa

DatasheetFacts sheet_of(const TestRecord& record) { return record.material.datasheet.value(); }

double log_strength(const TestRecord& record) {
  return std::log(sheet_of(record).cylinder_strength / kCalibratedStrength);
}

std::optional<Notice> beyond(double leeway, double error, std::string_view what, std::string_view remedy) {
  if (std::abs(error) <= leeway) return std::nullopt;
  return Notice{"datasheet-error", "datasheet",
                fmt::format("from a datasheet or a class, {} comes out about {:.0f}% too {}; {}", what,
                            100 * std::abs(error), error > 0 ? "high" : "low", remedy)};
}

}  // namespace

std::optional<Notice> cube_error(const TestRecord& record) {
  constexpr double kWeakest = 27;        // MPa; the cubes of stronger concretes are in the usual range
  constexpr double kShortfall = -0.07;   // from the middle of that range
  constexpr double kTallestCube = 1.25;  // in widths
  const Vec3 size = record.specimen.size();
  const DatasheetFacts sheet = sheet_of(record);
  if (sheet.gives_cube || sheet.cylinder_strength > kWeakest || record.test.platen.contact != Contact::kBearing ||
      size.z > kTallestCube * std::min(size.x, size.y))
    return std::nullopt;
  return beyond(0, kShortfall, "a cube of so weak a concrete", "give datasheet.cube_strength if you know it");
}

std::optional<Notice> biaxial_error(const TestRecord& record) {
  constexpr double kLeeway = 0.1;
  constexpr double kLeastRatio = 0.2;  // Below it, the test is nearly uniaxial.
  const double ratio = record.test.stress_ratio;
  if (ratio < kLeastRatio || ratio > 1 / kLeastRatio) return std::nullopt;
  return beyond(kLeeway, 0.08 + 0.09 * log_strength(record), "the biaxial strength of so strong a concrete",
                "allow for that, or fit the material to such a test");
}

std::optional<Notice> splitting_error(const TestRecord& record) {
  constexpr double kLeeway = 0.12;
  if (sheet_of(record).gives_tension) return std::nullopt;
  return beyond(kLeeway, 0.01 - 0.28 * log_strength(record), "the splitting strength of this concrete",
                "give datasheet.splitting_strength if you know it");
}

std::optional<Notice> rupture_error(const TestRecord& record) {
  constexpr double kLeeway = 0.12;
  constexpr double kShallowest = 100;  // mm, of the beams that were compared
  constexpr double kDeepest = 300;
  if (record.material.has_fibres || record.material.has_bars) return std::nullopt;
  const double depth = std::clamp(record.specimen.size().z, kShallowest, kDeepest);
  return beyond(kLeeway, 0.055 + 0.15 * std::log(depth / kShallowest) - 0.14 * log_strength(record),
                "the flexural strength of this plain beam", "allow for that, or fit the material to such a beam");
}

std::optional<Notice> cone_error(double embedment) {
  constexpr double kLeeway = 0.08;   // It is reached at 150 mm. Two seeds are too few to wait for the target of 15%.
  constexpr double kDeepStud = 200;  // mm
  return beyond(kLeeway, std::max(0.0, 0.18 + 0.33 * std::log(embedment / kDeepStud)), "the cone of so deep an anchor",
                "allow for that");
}

std::optional<Notice> fibre_shear_error() {
  constexpr double kDeepBeam = 0.65;  // the mean of two, which were 1,000 mm deep
  return beyond(0, kDeepBeam, "the shear strength of a beam of 1 m with fibres in place of stirrups",
                "beams of 500 mm came out right, so allow for the depth of yours");
}

}  // namespace ldpm
