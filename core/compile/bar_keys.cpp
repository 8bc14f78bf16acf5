#include <fmt/format.h>
#include <algorithm>
#include <set>

#include "common/text.h"
#include "core/compile/tables.h"
#include "core/models/common/bars.h"

namespace ldpm {
namespace {

// Over fcm. A dowel with a plastic hinge then carries Rasmussen's 1.3·d²·√(fc·fy).
constexpr double kBearingRatio = 5;

void resolve_bond(v1::Bar& bar, const std::string& key, double concrete_strength) {
  v1::Bond& bond = *bar.mutable_bond();
  const Keys keys(bond, key);
  if (bond.condition() == v1::Bond::CONDITION_UNSPECIFIED) bond.set_condition(v1::Bond::CONDITION_GOOD);
  if (bond.condition() == v1::Bond::CONDITION_PERFECT || bond.condition() == v1::Bond::CONDITION_NONE) return;
  keys.not_both("concrete_strength", "strength");
  if (!bond.has_strength() && !bond.has_concrete_strength()) bond.set_concrete_strength(concrete_strength);
  if (!bond.has_peak_slip()) bond.set_peak_slip(bond.condition() == v1::Bond::CONDITION_GOOD ? 1 : 1.8);
  if (!bond.has_plateau_slip()) bond.set_plateau_slip(2 * bond.peak_slip());
  if (!bond.has_residual_slip()) bond.set_residual_slip(std::max(0.6 * bar.diameter(), 2 * bond.plateau_slip()));
  if (!bond.has_residual_ratio()) bond.set_residual_ratio(0.4);
  if (!bond.has_exponent()) bond.set_exponent(0.4);
  if (bond.plateau_slip() < bond.peak_slip()) keys.refuse("plateau_slip", "must be at least peak_slip");
  if (bond.residual_slip() <= bond.plateau_slip()) keys.refuse("residual_slip", "must be above plateau_slip");
}

bool is_anchored(const v1::Bar& bar) { return bar.anchored() || bar.anchored_end() != v1::Bar::END_UNSPECIFIED; }

// Nothing else keeps the prestress in it.
bool needs_anchors(const v1::Bar& bar) {
  return bar.prestress() > 0 && bar.bond().condition() == v1::Bond::CONDITION_NONE;
}

const char* anchor_key(const v1::Bar& bar) { return bar.anchored() ? "anchored" : "anchored_end"; }

BarPath path_of(const v1::Bar& bar, std::size_t kind) {
  BarPath path{.kind = kind, .closed = bar.closed()};
  path.anchored = {bar.anchored() || bar.anchored_end() == v1::Bar::END_FIRST,
                   bar.anchored() || bar.anchored_end() == v1::Bar::END_LAST};
  for (int i = 0; i < bar.points_size() / 3; ++i) path.points.push_back(point_of(bar.points(), i));
  if (path.points.size() > 3 && path.points.front() == path.points.back()) {
    path.points.pop_back();
    path.closed = true;
  }
  if (!bar.debonded().empty()) path.debonded = {bar.debonded(0), bar.debonded(1)};
  return path;
}

void check_path(const v1::Bar& bar, const Keys& keys) {
  const BarPath path = path_of(bar, 0);
  if (path.points.size() < (path.closed ? 3 : 2))
    keys.refuse("points", path.closed ? "needs three corners or more for a closed bar" : "needs two points or more");
  double length = 0;
  for (const auto& [from, to] : legs_of(path)) {
    if (norm(to - from) < bar.diameter() / 10) {
      keys.refuse("points",
                  fmt::format("has [{:g}, {:g}, {:g}] within a tenth of a diameter of the next; they are in mm", from.x,
                              from.y, from.z));
    }
    length += norm(to - from);
  }
  if (path.debonded[0] + path.debonded[1] > length)
    keys.refuse("debonded", fmt::format("is longer than the bar, which has {:g} mm", length));
  keys.not_both("anchored", "anchored_end");
  if (path.closed && is_anchored(bar))
    keys.refuse(anchor_key(bar), "does not apply to a closed bar, which has no ends; remove it");
  if (keys.has("spacing")) keys.need({"count"}, "give how many bars the row has");
  if (bar.count() <= 1) return;
  keys.need({"spacing"}, "give the step from each bar to the next, such as [100, 0, 0]");
  if (norm(point_of(bar.spacing())) < bar.diameter())
    keys.refuse("spacing", "is below the diameter, so the bars would overlap");
}

void resolve_steel(v1::Bar& bar, const Keys& keys) {
  if (!bar.has_young_modulus()) bar.set_young_modulus(200e3);
  bar.set_hardening(bar.hardening() < 1 ? bar.hardening() * bar.young_modulus() : bar.hardening());
  if (bar.hardening() < 1) bar.set_hardening(0);
  if (bar.hardening() >= bar.young_modulus()) keys.refuse("hardening", "must be below young_modulus");
  if (bar.prestress() >= bar.yield_stress()) keys.refuse("prestress", "must be below yield_stress");
  if (needs_anchors(bar) && !bar.anchored())
    keys.refuse("prestress", "would be lost, since the bar has no bond; set anchored = true");
}

BarKind bar_kind_of(const v1::Bar& bar, double concrete_strength) {
  BarKind kind{bar.name(),         bar.diameter(),  bar.young_modulus(),
               bar.yield_stress(), bar.hardening(), bar.has_rupture_strain() ? bar.rupture_strain() : HUGE_VAL,
               bar.prestress()};
  const v1::Bond& bond = bar.bond();
  kind.bearing_strength = kBearingRatio * (bond.has_concrete_strength() ? bond.concrete_strength() : concrete_strength);
  if (bond.condition() == v1::Bond::CONDITION_NONE) kind.bond = BondLaw();
  if (!bond.has_peak_slip()) return kind;
  const double factor = bond.condition() == v1::Bond::CONDITION_GOOD ? 2.5 : 1.25;
  kind.bond = {bond.has_strength() ? bond.strength() : factor * std::sqrt(bond.concrete_strength()),
               bond.peak_slip(),
               bond.plateau_slip(),
               bond.residual_slip(),
               bond.residual_ratio(),
               bond.exponent()};
  return kind;
}

}  // namespace

void resolve_bars(v1::JobSpec& job) {
  std::set<std::string> names;
  for (int i = 0; i < job.bars_size(); ++i) {
    v1::Bar& bar = *job.mutable_bars(i);
    const Keys keys(bar, entry_key("bars", i));
    if (bar.name().empty()) bar.set_name(fmt::format("bar{}", i + 1));
    if (!names.insert(lower_case(bar.name())).second) keys.refuse("name", "is taken by another bar; choose another");
    check_path(bar, keys);
    resolve_steel(bar, keys);
    resolve_bond(bar, entry_key("bars", i) + ".bond", cylinder_strength_of(job));
  }
}

std::vector<BarRow> compile_bars(const v1::JobSpec& resolved) {
  std::vector<BarRow> rows;
  for (const v1::Bar& bar : resolved.bars()) {
    rows.push_back({{entry_key("bars", rows.size())},
                    bar_kind_of(bar, cylinder_strength_of(resolved)),
                    path_of(bar, rows.size()),
                    point_in(bar.spacing()).value_or(Vec3{}),
                    std::max(1U, bar.count()),
                    anchor_key(bar),
                    needs_anchors(bar)});
  }
  return rows;
}

}  // namespace ldpm
