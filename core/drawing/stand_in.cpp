#include "core/drawing/stand_in.h"

#include <numeric>
#include <set>

#include "core/geometry/packing/meshing.h"
#include "core/geometry/shapes/shape_surface.h"
#include "core/models/common/bars.h"

namespace ldpm {
namespace {

constexpr std::size_t kMostSkinTriangles = 8000;
constexpr double kSidePerSpacing = 1.1;  // the mean side of the triangles between random nodes

Likeness likeness_of(const Surface& surface, std::size_t most_triangles) {
  std::vector<Line> edges = sharp_edges(surface);
  if (edges.size() > most_triangles) edges.clear();
  return {simplified(triangles_of(surface), most_triangles), edges, bounds_of(surface.vertices)};
}

void join(const Surface& more, Surface& surface) {
  const auto first = static_cast<NodeIndex>(surface.vertices.size());
  surface.vertices.insert(surface.vertices.end(), more.vertices.begin(), more.vertices.end());
  for (const auto [a, b, c] : more.triangles) surface.triangles.push_back({first + a, first + b, first + c});
}

Triangles cut_along(std::span<const Bounds> boxes, const Bounds& specimen, Triangles triangles) {
  for (int axis = 0; axis < 3; ++axis) {
    std::set<double> levels;
    for (const Bounds& box : boxes) levels.insert({box.low[axis], box.high[axis]});
    for (const double level : levels) {
      if (level <= specimen.low[axis] || level >= specimen.high[axis]) continue;
      const Triangles beyond = kept_where(triangles, [&](const Vec3& point) { return point[axis] > level; });
      triangles = kept_where(triangles, [&](const Vec3& point) { return point[axis] <= level; });
      add(beyond, triangles);
    }
  }
  return triangles;
}

// Returns how many vertices are in the box, which then come first.
std::size_t put_first(const Bounds& box, Surface& surface) {
  std::vector<NodeIndex> order(surface.vertices.size());
  std::iota(order.begin(), order.end(), 0);
  const auto outside = std::stable_partition(
      order.begin(), order.end(), [&](NodeIndex node) { return distance_to(box, surface.vertices[node]) == 0; });
  const std::vector<Vec3> before = surface.vertices;
  std::vector<NodeIndex> renamed(order.size());
  for (NodeIndex node = 0; node < order.size(); ++node) {
    surface.vertices[node] = before[order[node]];
    renamed[order[node]] = node;
  }
  for (Triangle& triangle : surface.triangles) {
    for (NodeIndex& node : triangle) node = renamed[node];
  }
  return outside - order.begin();
}

}  // namespace

StandIn::StandIn(const CompiledJob& job, std::span<const Bounds> boxes) {
  const SpecimenSpec& spec = job.specimen;
  Surface own;
  double spacing = 0;
  if (!spec.shape) {
    mesh_ = spec.imported;
    own = {mesh_.positions, boundary_of(mesh_)};
    spacing = Specimen(mesh_, {}).node_spacing();
  } else {
    own = plain_surface_of(*spec.shape);
    spacing = kSidePerSpacing * kSurfaceSpacing * scales_of(spec.grading, spec.options.tessellation).surface;
  }
  own_ = likeness_of(own, kMostSkinTriangles);
  skin_ = own_.skin;
  Surface elastic;
  for (const ElasticSpec::Mesh& part : job.elastic.meshes) {
    const Surface surface{part.mesh.positions, boundary_of(part.mesh)};
    join(surface, elastic);
    add(elastic_meshes_.emplace_back(likeness_of(surface, kMostSkinTriangles / 4)).skin, skin_);
  }
  const Surface all = surface_from(skin_);
  const auto [low, high] = bounds_of(all.vertices);
  scale_ = std::sqrt(area_of(all) / 6) + norm(high - low) / 10;

  whole_ = !spec.shape ? own : surface_from(cut_along(boxes, own_.bounds, fine(triangles_of(own))));
  solid_ = std::make_unique<IndexedSurface>(whole_);
  std::size_t lattice_nodes = whole_.vertices.size();
  if (const std::optional<Bounds>& box = spec.options.coarsening.fine_part; box && spec.shape)
    lattice_nodes = put_first(*box, whole_);
  mesh_.positions.assign(whole_.vertices.begin(), whole_.vertices.begin() + static_cast<std::ptrdiff_t>(lattice_nodes));
  mesh_.tessellation = spec.options.tessellation;
  join(elastic, whole_);
  outline_bars(job.bars);
  specimen_ = std::make_unique<Specimen>(whole_, mesh_, spacing, bars_);
}

// The tests ask a bar for its ends, and the first bar for where it is bonded.
void StandIn::outline_bars(std::span<const BarRow> rows) {
  constexpr int kBeamsOfFirstLeg = 200;
  bars_.first_node = static_cast<NodeIndex>(whole_.vertices.size());
  for (const BarRow& row : rows) bars_.kinds.push_back(row.kind);
  for (const BarPath& path : bar_paths(rows)) {
    const std::size_t first_beam = bars_.beams.size();
    bars_.positions.push_back(path.points.front());
    for (const auto& [from, to] : legs_of(path)) {
      const int beams = bars_.beams.empty() ? kBeamsOfFirstLeg : 1;
      const double length = norm(to - from) / beams;
      for (int i = 0; i < beams; ++i) {
        const auto node = static_cast<NodeIndex>(bars_.first_node + bars_.positions.size());
        const Vec3 middle = from + (i + 0.5) / beams * (to - from);
        const bool is_sleeved = norm(middle - from) < path.debonded[0] || norm(to - middle) < path.debonded[1];
        if (beams > 1 && !is_sleeved && solid_->encloses(middle))
          bars_.ties.push_back({bars_.beams.size(), BarTie::Grip::kBond, middle, normalized(to - from), length});
        bars_.positions.push_back(from + (i + 1.0) / beams * (to - from));
        bars_.beams.push_back({path.kind, node - 1, node, length});
      }
    }
    bars_.bars.push_back({path.kind, path.closed, first_beam, bars_.beams.size()});
  }
}

Triangles StandIn::fine(const Triangles& triangles) const { return subdivided(triangles, scale_ / 12, 6000); }

bool StandIn::is_deep_inside(const Vec3& point) const {
  const double depth = 1e-4 * scale_;
  return distance_to(solid_->bounds(), point) == 0 && solid_->encloses(point) &&
         solid_->distance_to(point, depth) >= depth;
}

}  // namespace ldpm
