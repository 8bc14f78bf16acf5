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

void resolve_bond(v1::Bar& bar, const std::string& key, const v1::Material& material) {
  v1::Bond& bond = *bar.mutable_bond();
  const Keys keys(bond, key);
  if (bond.condition() == v1::Bond::CONDITION_UNSPECIFIED) bond.set_condition(v1::Bond::CONDITION_GOOD);
  if (bond.condition() == v1::Bond::CONDITION_PERFECT || bond.condition() == v1::Bond::CONDITION_NONE) return;
  keys.not_both("concrete_strength", "strength");
  // The facets' cohesion is about 30% of the cylinder strength in the concretes that have been fitted.
  if (!bond.has_strength() && !bond.has_concrete_strength())
    bond.set_concrete_strength(
        std::clamp(std::round(material.tensile_strength() * material.shear_strength_ratio() / 0.3), 1.0, 500.0));
  if (!bond.has_peak_slip()) bond.set_peak_slip(bond.condition() == v1::Bond::CONDITION_GOOD ? 1 : 1.8);
  if (!bond.has_plateau_slip()) bond.set_plateau_slip(2 * bond.peak_slip());
  if (!bond.has_residual_slip()) bond.set_residual_slip(std::max(0.6 * bar.diameter(), 2 * bond.plateau_slip()));
  if (!bond.has_residual_ratio()) bond.set_residual_ratio(0.4);
  if (!bond.has_exponent()) bond.set_exponent(0.4);
  if (bond.plateau_slip() < bond.peak_slip()) keys.refuse("plateau_slip", "must be at least peak_slip");
  if (bond.residual_slip() <= bond.plateau_slip()) keys.refuse("residual_slip", "must be above plateau_slip");
}

BarPath path_of(const v1::Bar& bar, std::size_t kind, unsigned copy) {
  BarPath path{.kind = kind, .closed = bar.closed(), .anchored = bar.anchored()};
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
  if (path.closed && bar.anchored())
    keys.refuse("anchored", "does not apply to a closed bar, which has no ends; remove it");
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
  if (bar.prestress() > 0 && bar.bond().condition() == v1::Bond::CONDITION_NONE && !bar.anchored())
    keys.refuse("prestress", "would be lost, since the bar has no bond; set anchored = true");
}

BarKind kind_of(const v1::Bar& bar) {
  BarKind kind{bar.name(),         bar.diameter(),  bar.young_modulus(),
               bar.yield_stress(), bar.hardening(), bar.has_rupture_strain() ? bar.rupture_strain() : HUGE_VAL,
               bar.prestress()};
  const v1::Bond& bond = bar.bond();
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

}  // namespace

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
      for (const auto& [from, to] : legs) beams += std::ceil(norm(to - from) / (kSpacingsPerBeam * spacing));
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
    bars.kinds.push_back(kind_of(resolved.bars(i)));
    for (unsigned copy = 0; copy < std::max(1U, resolved.bars(i).count()); ++copy) {
      if (!add_bar(path_of(resolved.bars(i), i, copy), concrete, kSpacingsPerBeam * spacing, bars))
        refuse_miss(i, copy, bounds_of(positions));
    }
  }
  add_prestress(bars);
  return bars;
}

}  // namespace ldpm
