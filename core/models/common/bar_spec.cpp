#include "core/models/common/bar_spec.h"

#include <fmt/format.h>
#include <algorithm>
#include <set>

#include "common/input_error.h"
#include "common/text.h"
#include "core/loading/job_vectors.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {
namespace {

constexpr double kMostBeams = 200'000;
constexpr double kSpacingsPerBeam = 1.25;
// Over fcm. A dowel with a plastic hinge then carries Rasmussen's 1.3·d²·√(fc·fy).
constexpr double kBearingRatio = 5;

// The facets' cohesion is about 30% of the cylinder strength in the concretes that have been fitted.
double guessed_cylinder_strength(const v1::Material& material) {
  return std::clamp(std::round(material.tensile_strength() * material.shear_strength_ratio() / 0.3), 1.0, 500.0);
}

void resolve_bond(v1::Bar& bar, const std::string& key, const v1::Material& material) {
  v1::Bond& bond = *bar.mutable_bond();
  const Keys keys(bond, key);
  if (bond.condition() == v1::Bond::CONDITION_UNSPECIFIED) bond.set_condition(v1::Bond::CONDITION_GOOD);
  if (bond.condition() == v1::Bond::CONDITION_PERFECT || bond.condition() == v1::Bond::CONDITION_NONE) return;
  keys.not_both("concrete_strength", "strength");
  if (!bond.has_strength() && !bond.has_concrete_strength())
    bond.set_concrete_strength(guessed_cylinder_strength(material));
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

BarPath path_of(const v1::Bar& bar, std::size_t kind, unsigned copy) {
  BarPath path{.kind = kind, .closed = bar.closed()};
  path.anchored = {bar.anchored() || bar.anchored_end() == v1::Bar::END_FIRST,
                   bar.anchored() || bar.anchored_end() == v1::Bar::END_LAST};
  for (int i = 0; i < bar.points_size() / 3; ++i)
    path.points.push_back(point_of(bar.points(), i) + (copy > 0 ? copy * point_of(bar.spacing()) : Vec3{}));
  if (path.points.size() > 3 && path.points.front() == path.points.back()) {
    path.points.pop_back();
    path.closed = true;
  }
  if (!bar.debonded().empty()) path.debonded = {bar.debonded(0), bar.debonded(1)};
  return path;
}

void check_path(const v1::Bar& bar, const Keys& keys) {
  const BarPath path = path_of(bar, 0, 0);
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

BarKind kind_of(const v1::Bar& bar, const v1::Material& material) {
  BarKind kind{bar.name(),         bar.diameter(),  bar.young_modulus(),
               bar.yield_stress(), bar.hardening(), bar.has_rupture_strain() ? bar.rupture_strain() : HUGE_VAL,
               bar.prestress()};
  const v1::Bond& bond = bar.bond();
  kind.bearing_strength =
      kBearingRatio * (bond.has_concrete_strength() ? bond.concrete_strength() : guessed_cylinder_strength(material));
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

[[noreturn]] void refuse_miss(int index, unsigned copy, const Bounds& specimen) {
  const auto& [low, high] = specimen;
  throw InputError::at_key(
      entry_key("bars", index) + (copy > 0 ? ".count" : ".points"),
      fmt::format("{} misses the specimen, which spans [{:g}, {:g}, {:g}] to [{:g}, {:g}, {:g}] mm",
                  copy > 0 ? fmt::format("is too high: bar {} of the row", copy + 1) : "gives a bar that", low.x, low.y,
                  low.z, high.x, high.y, high.z));
}

bool touches(const std::array<Vec3, 2>& leg, const Bounds& box) {
  double enters = 0;
  double leaves = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const double start = leg[0][axis];
    const double run = leg[1][axis] - start;
    if (run == 0 && (start < box.low[axis] || start > box.high[axis])) return false;
    if (run == 0) continue;
    enters = std::max(enters, ((run > 0 ? box.low : box.high)[axis] - start) / run);
    leaves = std::min(leaves, ((run > 0 ? box.high : box.low)[axis] - start) / run);
  }
  return enters < leaves;
}

void check_width(const std::array<Vec3, 2>& leg, double diameter, const Bounds& specimen, const std::string& key) {
  const Vec3 tangent = normalized(leg[1] - leg[0]);
  for (int axis = 0; axis < 3; ++axis) {
    const double room = (specimen.high - specimen.low)[axis];
    if (diameter * std::sqrt(std::max(0.0, 1 - tangent[axis] * tangent[axis])) <= room) continue;
    throw InputError::at_key(
        key + ".diameter",
        fmt::format("is {:g} mm, so the bar is wider than the specimen, which has {:.4g} mm along {}", diameter, room,
                    "xyz"[axis]));
  }
}

void hold_anchored_ties(BarMesh& bars) {
  for (const BarMesh::Anchor& anchor : bars.anchors) {
    for (const auto& [tie, grip] : anchor.ties) bars.ties[tie].grip = BarTie::Grip::kRigid;
  }
}

// The degrees of freedom that a support, a platen, or a force on bars alone acts on.
std::vector<bool> gripped_dofs(const Loading& loading, const BarMesh& bars) {
  std::vector<bool> gripped(loading.dof_count);
  for (const Dof dof : loading.supports) gripped[dof] = true;
  for (const Link& link : loading.links) gripped[link.slave] = true;
  const auto is_on_concrete = [&](const Term& term) { return term.index < dof_of(bars.first_node, 0); };
  for (const Actuator& actuator : loading.actuators) {
    if (std::ranges::any_of(actuator.pattern, is_on_concrete)) continue;
    for (const Term& term : actuator.pattern) gripped[term.index] = true;
  }
  return gripped;
}

}  // namespace

const char* anchor_key(const v1::Bar& bar) { return bar.anchored() ? "anchored" : "anchored_end"; }

std::vector<std::array<Vec3, 2>> legs_of(const BarPath& path) {
  std::vector<std::array<Vec3, 2>> legs;
  for (std::size_t i = 1; i < path.points.size() + (path.closed ? 1 : 0); ++i)
    legs.push_back({path.points[i - 1], path.points[i % path.points.size()]});
  return legs;
}

std::vector<BarPath> bar_paths(const v1::JobSpec& resolved) {
  std::vector<BarPath> paths;
  double points = 0;
  for (int i = 0; i < resolved.bars_size(); ++i) {
    for (unsigned copy = 0; copy < std::max(1U, resolved.bars(i).count()) && points < kMostBeams; ++copy)
      points += static_cast<double>(paths.emplace_back(path_of(resolved.bars(i), i, copy)).points.size());
  }
  return paths;
}

void resolve_bars(v1::JobSpec& job) {
  std::set<std::string> names;
  for (int i = 0; i < job.bars_size(); ++i) {
    v1::Bar& bar = *job.mutable_bars(i);
    const Keys keys(bar, entry_key("bars", i));
    if (bar.name().empty()) bar.set_name(fmt::format("bar{}", i + 1));
    if (!names.insert(lower_case(bar.name())).second) keys.refuse("name", "is taken by another bar; choose another");
    check_path(bar, keys);
    resolve_steel(bar, keys);
    resolve_bond(bar, entry_key("bars", i) + ".bond", job.material());
  }
}

double preview_bars(const v1::JobSpec& resolved, const Bounds& specimen, double spacing) {
  double beams = 0;
  for (int i = 0; i < resolved.bars_size(); ++i) {
    for (unsigned copy = 0; copy < std::max(1U, resolved.bars(i).count()); ++copy) {
      const auto legs = legs_of(path_of(resolved.bars(i), i, copy));
      if (std::ranges::none_of(legs, [&](const auto& leg) { return touches(leg, specimen); }))
        refuse_miss(i, copy, specimen);
      for (const auto& leg : legs) {
        if (touches(leg, specimen)) check_width(leg, resolved.bars(i).diameter(), specimen, entry_key("bars", i));
        beams += std::ceil(norm(leg[1] - leg[0]) / (kSpacingsPerBeam * spacing));
      }
      if (beams <= kMostBeams) continue;
      throw InputError::at_key(entry_key("bars", i),
                               fmt::format("brings the bars to over {:.0f} beam elements, the limit; "
                                           "shorten them, or use coarser aggregate",
                                           kMostBeams));
    }
  }
  return beams;
}

BarMesh build_bars(const v1::JobSpec& resolved, const Mesostructure& mesh, const ElasticBodies& bodies) {
  if (resolved.bars().empty()) return {};
  const std::vector<Vec3>& positions = joint_positions(mesh, bodies);
  const double spacing = mean_spacing(mesh);
  preview_bars(resolved, bounds_of(positions), spacing);
  std::vector<Tet> tets = mesh.tets;
  for (const ElasticPart& part : bodies.parts) tets.insert(tets.end(), part.tets.begin(), part.tets.end());
  const TetLocator concrete(positions, std::move(tets), 2 * spacing);
  BarMesh bars{.first_node = static_cast<NodeIndex>(positions.size())};
  for (int i = 0; i < resolved.bars_size(); ++i) {
    bars.kinds.push_back(kind_of(resolved.bars(i), resolved.material()));
    for (unsigned copy = 0; copy < std::max(1U, resolved.bars(i).count()); ++copy) {
      const std::size_t anchors = bars.anchors.size();
      if (!add_bar(path_of(resolved.bars(i), i, copy), concrete, kSpacingsPerBeam * spacing, bars))
        refuse_miss(i, copy, bounds_of(positions));
      if (!needs_anchors(resolved.bars(i)) || bars.anchors.size() == anchors + 2) continue;
      throw InputError::at_key(entry_key("bars", i) + ".prestress",
                               "would be lost, since the bar has no bond and an anchor holds nothing in the air; end "
                               "the bar on the specimen's faces, or inside it");
    }
  }
  hold_anchored_ties(bars);
  add_prestress(bars);
  return bars;
}

bool release_gripped_anchors(const Loading& loading, BarMesh& bars) {
  if (std::ranges::none_of(bars.anchors, &BarMesh::Anchor::is_on_face)) return false;
  const std::vector<bool> gripped = gripped_dofs(loading, bars);
  const auto is_released = [&](const BarMesh::Anchor& anchor) {
    const int axis = std::ranges::max(std::array{0, 1, 2}, {}, [&](int k) { return std::abs(anchor.tangent[k]); });
    return anchor.is_on_face && bars.kinds[anchor.kind].prestress == 0 && gripped[dof_of(anchor.node, axis)];
  };
  for (const BarMesh::Anchor& anchor : bars.anchors) {
    for (const auto& [tie, grip] : anchor.ties) bars.ties[tie].grip = grip;
  }
  const bool has_released = std::erase_if(bars.anchors, is_released) > 0;
  hold_anchored_ties(bars);
  return has_released;
}

}  // namespace ldpm
