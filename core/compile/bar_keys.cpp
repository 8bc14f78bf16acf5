#include <fmt/format.h>
#include <algorithm>
#include <set>

#include "common/text.h"
#include "core/compile/reinforcement.h"
#include "core/compile/tables.h"
#include "core/models/common/bars.h"

namespace ldpm {
namespace {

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
  if (!bond.has_splitting()) bond.set_splitting(true);
  if (!bond.has_exponent()) bond.set_exponent(0.4);
  if (bond.plateau_slip() < bond.peak_slip()) keys.refuse("plateau_slip", "must be at least peak_slip");
  if (bond.residual_slip() <= bond.plateau_slip()) keys.refuse("residual_slip", "must be above plateau_slip");
}

bool includes(v1::Bar::End ends, int end) {
  return ends == v1::Bar::END_BOTH || ends == (end == 0 ? v1::Bar::END_FIRST : v1::Bar::END_LAST);
}

bool is_held(const v1::Bar& bar, int end) {
  return bar.anchored() || includes(bar.anchored_end(), end) || includes(bar.heads(), end);
}

bool is_anchored(const v1::Bar& bar) { return bar.anchored() || bar.anchored_end() != v1::Bar::END_UNSPECIFIED; }

// Nothing else keeps the prestress in it.
bool needs_anchors(const v1::Bar& bar) {
  return bar.prestress() > 0 && bar.bond().condition() == v1::Bond::CONDITION_NONE;
}

const char* anchor_key(const v1::Bar& bar) {
  return bar.anchored() ? "anchored" : is_anchored(bar) ? "anchored_end" : "heads";
}

BarPath path_of(const v1::Bar& bar) {
  BarPath path{.closed = bar.closed()};
  for (int i = 0; i < bar.points_size() / 3; ++i) path.points.push_back(point_of(bar.points(), i));
  if (path.points.size() > 3 && path.points.front() == path.points.back()) {
    path.points.pop_back();
    path.closed = true;
  }
  return path;
}

void check_path(const v1::Bar& bar, const Keys& keys) {
  keys.need({"points"}, "give the corners of its axis, or a layout");
  const BarPath path = path_of(bar);
  if (path.points.size() < (path.closed ? 3 : 2))
    keys.refuse("points", path.closed ? "needs three corners or more for a closed bar" : "needs two points or more");
  for (const auto& [from, to] : legs_of(path)) {
    if (norm(to - from) < bar.diameter() / 10) {
      keys.refuse("points",
                  fmt::format("has [{:g}, {:g}, {:g}] within a tenth of a diameter of the next; they are in mm", from.x,
                              from.y, from.z));
    }
  }
  if (keys.has("spacing")) keys.need({"count"}, "give how many bars the row has");
  if (bar.count() <= 1) return;
  keys.need({"spacing"}, "give the step from each bar to the next, such as [100, 0, 0]");
  if (norm(point_of(bar.spacing())) < bar.diameter())
    keys.refuse("spacing", "is below the diameter, so the bars would overlap");
}

void resolve_layout(v1::Bar& bar, const Keys& keys) {
  keys.need({"cover"}, "give the clear cover to these bars in mm");
  const bool is_layer = bar.layout() == v1::Bar::LAYOUT_LAYER;
  if (!is_layer || !bar.has_count())
    keys.need({"pitch"}, is_layer ? "give the distance between the bars in mm, or a count"
                                  : "give the distance between the bars in mm");
  if (!is_layer && bar.layout() != v1::Bar::LAYOUT_MESH) return;
  if (!keys.has("face")) bar.set_face(v1::Selection::FACE_BOTTOM);
  if (!bar.has_side_cover()) bar.set_side_cover(bar.cover());
  if (bar.face() > (is_layer ? v1::Selection::FACE_SIDES : v1::Selection::FACE_TOP))
    keys.refuse("face", "must be one flat face, such as bottom");
}

void resolve_ends(v1::Bar& bar, const Keys& keys) {
  constexpr double kUsualHead = 3;  // in diameters
  keys.not_both("anchored", "anchored_end");
  for (const int end : {0, 1}) {
    if (includes(bar.hooks(), end) && includes(bar.heads(), end))
      keys.refuse("heads", "names an end that has a hook; give it one or the other");
  }
  if (!keys.has("heads")) return;
  if (!bar.has_head_diameter()) bar.set_head_diameter(kUsualHead * bar.diameter());
  if (bar.head_diameter() <= bar.diameter()) keys.refuse("head_diameter", "must be above the bar's diameter");
}

std::vector<BarPath> laid_out(const v1::Bar& bar, const Key& key, const Formwork& formwork) {
  BarLayout layout = layout_of(bar, key, formwork);
  layout.diameter = bar.diameter();
  layout.depth = bar.cover() + bar.diameter() / 2;
  layout.side_depth = bar.side_cover() + bar.diameter() / 2;
  layout.end_cover = bar.side_cover();
  layout.pitch = given_or_none(bar.has_pitch(), bar.pitch());
  layout.count = given_or_none(bar.has_count(), bar.count());
  constexpr std::array kLayouts = {layer_of, stirrups_of, mesh_of, helix_of};  // in the schema's order
  return kLayouts.at(bar.layout() - 1)(layout, formwork);
}

// `formwork` is made only if it is needed.
void finish_ends(const v1::Bar& bar, const Key& key, const std::function<const Formwork&()>& formwork, BarPath& path) {
  const Keys keys(bar, key.path);
  for (const char* name : {"anchored", "anchored_end", "hooks", "heads"}) {
    if (path.closed && keys.has(name))
      keys.refuse(name, "does not apply to a closed bar, which has no ends; remove it");
  }
  for (const int end : {0, 1}) {
    path.anchored[end] = path.anchored[end] || bar.anchored() || includes(bar.anchored_end(), end);
    if (includes(bar.heads(), end)) path.heads[end] = bar.head_diameter();
    if (includes(bar.hooks(), end)) add_hook(end, face_of(bar.face()), bar.diameter(), key, formwork(), path);
  }
  if (bar.debonded().empty()) return;
  path.debonded = {bar.debonded(0), bar.debonded(1)};
  double length = 0;
  for (const auto& [from, to] : legs_of(path)) length += norm(to - from);
  if (path.debonded[0] + path.debonded[1] > length)
    keys.refuse("debonded", fmt::format("is longer than the bar, which has {:g} mm", length));
}

void resolve_steel(v1::Bar& bar, const Keys& keys) {
  keys.not_both("yield_stress", "strength");
  if (bar.has_strength()) {
    keys.need({"young_modulus"}, "a bar with a strength is not of steel, so give its modulus");
    if (bar.hardening() > 0 || bar.has_rupture_strain())
      keys.refuse("strength", "is of a bar that never yields; remove hardening and rupture_strain");
  } else {
    keys.need({"yield_stress"}, "give it in MPa, or the strength of a bar of FRP");
  }
  if (!bar.has_young_modulus()) bar.set_young_modulus(kSteelModulus);
  bar.set_hardening(bar.hardening() < 1 ? bar.hardening() * bar.young_modulus() : bar.hardening());
  if (bar.hardening() < 1) bar.set_hardening(0);
  if (bar.hardening() >= bar.young_modulus()) keys.refuse("hardening", "must be below young_modulus");
  if (bar.prestress() >= bar.yield_stress() + bar.strength())
    keys.refuse("prestress", bar.has_strength() ? "must be below strength" : "must be below yield_stress");
  if (needs_anchors(bar) && !(is_held(bar, 0) && is_held(bar, 1)))
    keys.refuse("prestress", "would be lost, since the bar has no bond; set anchored = true");
}

BarKind bar_kind_of(const v1::Bar& bar, double concrete_strength) {
  BarKind kind{bar.name(),          bar.diameter(),
               bar.young_modulus(), bar.yield_stress() + bar.strength(),
               bar.hardening(),     bar.has_rupture_strain() ? bar.rupture_strain() : HUGE_VAL,
               bar.prestress()};
  kind.is_brittle = bar.has_strength();
  if (kind.is_brittle) kind.density = kFrpDensity;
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
               bond.exponent(),
               bond.splitting()};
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
    keys.has("layout") ? resolve_layout(bar, keys) : check_path(bar, keys);
    resolve_ends(bar, keys);
    resolve_steel(bar, keys);
    resolve_bond(bar, entry_key("bars", i) + ".bond", cylinder_strength_of(job));
  }
}

std::vector<BarRow> compile_bars(const v1::JobSpec& resolved, const SpecimenSpec& specimen) {
  std::optional<Formwork> made;
  const auto formwork = [&]() -> const Formwork& { return made ? *made : made.emplace(specimen); };
  std::vector<BarRow> rows;
  for (const v1::Bar& bar : resolved.bars()) {
    const Key key{entry_key("bars", rows.size())};
    const bool has_layout = bar.layout() != v1::Bar::LAYOUT_UNSPECIFIED;
    std::vector<BarPath> paths = has_layout ? laid_out(bar, key, formwork()) : std::vector{path_of(bar)};
    for (BarPath& path : paths) {
      path.kind = rows.size();
      finish_ends(bar, key, formwork, path);
    }
    rows.push_back({key, bar_kind_of(bar, cylinder_strength_of(resolved)), std::move(paths),
                    point_in(bar.spacing()).value_or(Vec3{}), has_layout ? 1 : std::max(1U, bar.count()),
                    anchor_key(bar), needs_anchors(bar), has_layout});
  }
  return rows;
}

}  // namespace ldpm
