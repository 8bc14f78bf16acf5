#include "core/models/common/bars.h"

#include <fmt/format.h>

#include <algorithm>

namespace ldpm {
namespace {

constexpr double kMostBeams = 200'000;
constexpr double kSpacingsPerBeam = 1.25;

BarPath copy_of(const BarRow& row, unsigned copy) {
  const unsigned repetition = copy / row.paths.size();
  BarPath path = row.paths[copy % row.paths.size()];
  for (Vec3& point : path.points) point += repetition * row.spacing;
  return path;
}

[[noreturn]] void refuse_miss(const BarRow& row, unsigned copy, const Bounds& specimen) {
  const auto& [low, high] = specimen;
  const bool is_repeated = copy >= row.paths.size();
  if (row.has_layout) row.key.refuse("has a bar that lies wholly in a hole or a notch; keep it clear with within");
  row.key.refuse(is_repeated ? "count" : "points",
                 fmt::format("{} misses the specimen, which spans [{:g}, {:g}, {:g}] to [{:g}, {:g}, {:g}] mm",
                             is_repeated ? fmt::format("is too high: bar {} of the row", copy + 1) : "gives a bar that",
                             low.x, low.y, low.z, high.x, high.y, high.z));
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

void check_width(const std::array<Vec3, 2>& leg, const BarRow& row, const Bounds& specimen) {
  const double diameter = row.kind.diameter;
  const Vec3 tangent = normalized(leg[1] - leg[0]);
  for (int axis = 0; axis < 3; ++axis) {
    const double room = (specimen.high - specimen.low)[axis];
    if (diameter * std::sqrt(std::max(0.0, 1 - tangent[axis] * tangent[axis])) <= room) continue;
    row.key.refuse("diameter",
                   fmt::format("is {:g} mm, so the bar is wider than the specimen, which has {:.4g} mm along {}",
                               diameter, room, "xyz"[axis]));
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

std::vector<std::array<Vec3, 2>> legs_of(const BarPath& path) {
  std::vector<std::array<Vec3, 2>> legs;
  for (std::size_t i = 1; i < path.points.size() + (path.closed ? 1 : 0); ++i)
    legs.push_back({path.points[i - 1], path.points[i % path.points.size()]});
  return legs;
}

std::vector<BarPath> bar_paths(std::span<const BarRow> rows) {
  std::vector<BarPath> paths;
  double points = 0;
  for (const BarRow& row : rows) {
    for (unsigned copy = 0; copy < row.count() && points < kMostBeams; ++copy)
      points += static_cast<double>(paths.emplace_back(copy_of(row, copy)).points.size());
  }
  return paths;
}

double preview_bars(std::span<const BarRow> rows, const Bounds& specimen, double spacing) {
  double beams = 0;
  for (const BarRow& row : rows) {
    for (unsigned copy = 0; copy < row.count(); ++copy) {
      const auto legs = legs_of(copy_of(row, copy));
      if (std::ranges::none_of(legs, [&](const auto& leg) { return touches(leg, specimen); }))
        refuse_miss(row, copy, specimen);
      for (const auto& leg : legs) {
        if (touches(leg, specimen)) check_width(leg, row, specimen);
        beams += std::ceil(norm(leg[1] - leg[0]) / (kSpacingsPerBeam * spacing));
      }
      if (beams <= kMostBeams) continue;
      row.key.refuse(
          fmt::format("brings the bars to over {:.0f} beam elements, the limit; "
                      "shorten them, or use coarser aggregate",
                      kMostBeams));
    }
  }
  return beams;
}

BarMesh build_bars(std::span<const BarRow> rows, const Mesostructure& mesh, const ElasticBodies& bodies,
                   const Symmetry& symmetry) {
  if (rows.empty()) return {};
  const std::vector<Vec3>& positions = joint_positions(mesh, bodies);
  const double spacing = mean_spacing(mesh);
  preview_bars(rows, bounds_of(positions), spacing);
  std::vector<Tet> tets = mesh.tets;
  for (const ElasticPart& part : bodies.parts) tets.insert(tets.end(), part.tets.begin(), part.tets.end());
  const TetLocator concrete(positions, std::move(tets), 2 * spacing);
  BarMesh bars{.first_node = static_cast<NodeIndex>(positions.size())};
  for (const BarRow& row : rows) {
    bars.kinds.push_back(row.kind);
    for (unsigned copy = 0; copy < row.count(); ++copy) {
      const std::size_t anchors = bars.anchors.size() + bars.heads.size();
      if (!add_bar(cut_at_planes(copy_of(row, copy), symmetry), concrete, kSpacingsPerBeam * spacing, bars))
        refuse_miss(row, copy, bounds_of(positions));
      if (!row.needs_anchors || bars.anchors.size() + bars.heads.size() >= anchors + 2) continue;
      row.key.refuse("prestress",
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
    return anchor.is_on_face && bars.kinds[anchor.kind].prestress == 0 &&
           gripped[dof_of(anchor.node, main_axis(anchor.tangent))];
  };
  for (const BarMesh::Anchor& anchor : bars.anchors) {
    for (const auto& [tie, grip] : anchor.ties) bars.ties[tie].grip = grip;
  }
  const bool has_released = std::erase_if(bars.anchors, is_released) > 0;
  hold_anchored_ties(bars);
  return has_released;
}

}  // namespace ldpm
