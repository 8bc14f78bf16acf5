#include <fmt/format.h>

#include <numbers>
#include <set>

#include "common/text.h"
#include "core/compile/reinforcement.h"
#include "core/compile/tables.h"
#include "core/geometry/shapes/shape_surface.h"
#include "core/models/concrete/model_code.h"

namespace ldpm {
namespace {

// The bilinear law of Lu, Teng, Ye and Jiang (2005), for a sheet as wide as the concrete.
BondLaw glue_on(double concrete_strength) {
  constexpr double kWidthFactor = 0.75;
  const double tension = code_tensile_strength(concrete_strength);
  const double strength = 1.5 * kWidthFactor * tension;
  const double peak_slip = 0.0195 * kWidthFactor * tension;
  const double energy = 0.308 * kWidthFactor * kWidthFactor * std::sqrt(tension);
  return {strength, peak_slip, peak_slip, std::max(2 * energy / strength, 2 * peak_slip)};
}

// The strips lie just inside the surface, which on a round wall is made of chords.
Strips strips_for(const v1::Sheet& sheet, const Key& key, const SpecimenSpec& specimen, const Formwork& formwork) {
  constexpr double kFlatDepth = 1e-3;  // in node spacings, as are the next two
  constexpr double kLongestChord = 2.5;
  constexpr double kLeg = 1.3;
  const double min_size =
      specimen.shape ? specimen.grading.min_size : mean_spacing(specimen.imported) / kSurfaceSpacing;
  const double spacing = kSurfaceSpacing * min_size;
  BarLayout layout = layout_of(sheet, key, formwork);
  layout.pitch = min_size;
  layout.depth = kFlatDepth * spacing;
  if (const std::optional<double> radius = formwork.radius_about(layout.along); radius && layout.face == Face::kSides) {
    layout.depth = std::pow(kLongestChord * spacing, 2) / (8 * *radius);
    layout.round_corners = 4 * static_cast<int>(std::ceil(std::numbers::pi * *radius / (2 * kLeg * spacing)));
  }
  return strips_of(layout, formwork);
}

}  // namespace

void resolve_sheets(v1::JobSpec& job) {
  std::set<std::string> names;
  for (const v1::Bar& bar : job.bars()) names.insert(lower_case(bar.name()));
  for (int i = 0; i < job.sheets_size(); ++i) {
    v1::Sheet& sheet = *job.mutable_sheets(i);
    const Keys keys(sheet, entry_key("sheets", i));
    if (sheet.name().empty()) sheet.set_name(fmt::format("sheet{}", i + 1));
    if (!names.insert(lower_case(sheet.name())).second)
      keys.refuse("name", "is taken by a bar or another sheet; choose another");
    if (sheet.face() == v1::Selection::FACE_ALL) keys.refuse("face", "must be one flat face, or sides for a jacket");
    keys.not_both("strength", "yield_stress");
    if (!sheet.has_yield_stress())
      keys.need({"strength", "young_modulus"}, "give those of FRP in MPa, or the yield_stress of steel");
    if (!sheet.has_young_modulus()) sheet.set_young_modulus(kSteelModulus);
    if (!keys.has("bond")) sheet.set_bond(v1::Sheet::BOND_GLUED);
    if (sheet.bond() == v1::Sheet::BOND_NONE && sheet.face() != v1::Selection::FACE_SIDES)
      keys.refuse("bond", "can be none only around the sides, since nothing else would hold the sheet");
  }
}

void compile_sheets(const v1::JobSpec& resolved, const SpecimenSpec& specimen, std::vector<BarRow>& rows) {
  if (resolved.sheets().empty()) return;
  const Formwork formwork(specimen);
  const double concrete_strength = cylinder_strength_of(resolved);
  for (int i = 0; i < resolved.sheets_size(); ++i) {
    const v1::Sheet& sheet = resolved.sheets(i);
    const Key key{entry_key("sheets", i)};
    Strips strips = strips_for(sheet, key, specimen, formwork);
    for (BarPath& path : strips.paths) path.kind = rows.size();
    BarKind kind{.name = sheet.name(),
                 .diameter = 2 * std::sqrt(strips.width * sheet.thickness() / std::numbers::pi),
                 .young_modulus = sheet.young_modulus(),
                 .yield_stress = sheet.strength() + sheet.yield_stress(),
                 .bond = sheet.bond() == v1::Sheet::BOND_NONE ? BondLaw() : glue_on(concrete_strength),
                 .bearing_strength = kBearingRatio * concrete_strength,
                 .is_brittle = sheet.has_strength(),
                 .width = strips.width};
    if (kind.is_brittle) kind.density = kFrpDensity;
    rows.push_back({.key = key, .kind = kind, .paths = std::move(strips.paths), .repetitions = 1, .has_layout = true});
  }
}

}  // namespace ldpm
