#include "core/drawing/job_parts.h"

#include <fmt/core.h>

#include "core/drawing/solids.h"
#include "core/models/common/bars.h"

namespace ldpm {
namespace {

constexpr Look kConcrete{"#b9b4a8", 0.5};
constexpr Look kClearConcrete{kConcrete.colour, 0.22};  // so that its bars show
constexpr Look kSheet{"#33383d"};
constexpr Look kElastic{"#7d9cc0", 0.5};
constexpr Look kBar{"#a8552a"};
constexpr Look kAxis{"#808890"};

Triangles heads_of(const BarPath& path) {
  constexpr double kThickness = 0.15;  // of the diameter
  constexpr int kSides = 16;
  Triangles discs;
  for (const int end : {0, 1}) {
    const Vec3 centre = end == 0 ? path.points.front() : path.points.back();
    const Vec3 outward = normalized(centre - path.points[end == 0 ? 1 : path.points.size() - 2]);
    if (path.heads[end] > 0)
      add(rod(centre, centre + kThickness * path.heads[end] * outward, path.heads[end] / 2, kSides), discs);
  }
  return discs;
}

void draw_axes(const StandIn& stand_in, Sketch& sketch) {
  const double length = stand_in.scale() / 6;
  const Vec3 corner = stand_in.specimen().bounds().low - Vec3{2.4 * length, length, 0};
  for (int axis = 0; axis < 3; ++axis) {
    const Vec3 along = length * unit_vector(axis);
    sketch.add({PartKind::kAxis,
                std::string(1, "xyz"[axis]),
                "",
                kAxis,
                {},
                {{corner, corner + along}},
                corner + 1.25 * along});
  }
}

}  // namespace

void draw_specimen(const CompiledJob& job, const StandIn& stand_in, Sketch& sketch) {
  const auto [low, high] = stand_in.own().bounds;
  const auto shown = [&](double length) { return std::abs(length) < 1e-6 * stand_in.scale() ? 0 : length; };
  const Vec3 size = high - low;
  const std::string measures = fmt::format("{:.5g} × {:.5g} × {:.5g} mm, from [{:.5g}, {:.5g}, {:.5g}]", size.x, size.y,
                                           size.z, shown(low.x), shown(low.y), shown(low.z));
  Part specimen{PartKind::kSpecimen, "specimen",          measures, job.bars.empty() ? kConcrete : kClearConcrete,
                stand_in.own().skin, stand_in.own().edges};
  Triangles elastic;
  if (job.specimen.options.coarsening.fine_part) {
    const Bounds box = *job.specimen.options.coarsening.fine_part;
    const Vec3 rounding = 1e-6 * stand_in.scale() * Vec3{1, 1, 1};
    elastic = kept_outside(specimen.triangles, {box.low - rounding, box.high + rounding});
    specimen.triangles = kept_inside(specimen.triangles, {box.low - rounding, box.high + rounding});
  }
  sketch.add(std::move(specimen));
  if (!elastic.empty())
    sketch.add({PartKind::kElastic, "elastic", "outside lattice_box, so it cannot crack", kElastic, elastic});
  for (std::size_t i = 0; i < job.elastic.meshes.size(); ++i) {
    const Likeness& mesh = stand_in.elastic_meshes()[i];
    sketch.add({PartKind::kElastic, job.elastic.meshes[i].file, "elastic mesh", kElastic, mesh.skin, mesh.edges});
  }
  draw_axes(stand_in, sketch);
  for (const int axis : job.specimen.symmetry.axes())
    sketch.note(fmt::format("Only the part below {} = {:.5g} mm is simulated, and is mirrored.", "xyz"[axis],
                            job.specimen.symmetry.middle[axis]));
  if (!job.fibres.empty()) sketch.note("Fibres are not drawn.");
}

void draw_bars(std::span<const BarRow> rows, Sketch& sketch) {
  constexpr std::size_t kMostRods = 400;
  std::vector<std::vector<Line>> legs(rows.size());
  std::vector<Triangles> heads(rows.size());
  std::size_t count = 0;
  for (const BarPath& path : bar_paths(rows)) {
    for (const Line& leg : legs_of(path)) legs[path.kind].push_back(leg);
    if (!rows[path.kind].kind.is_sheet()) count += legs_of(path).size();
    add(heads_of(path), heads[path.kind]);
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const BarKind& bar = rows[i].kind;
    Part part{PartKind::kBar, bar.name, fmt::format("{} × Ø{:g} mm", rows[i].count(), bar.diameter), kBar, heads[i]};
    if (bar.is_sheet())
      part = {PartKind::kBar, bar.name, fmt::format("sheet, {:.3g} mm thick", bar.area() / bar.width), kSheet};
    const bool is_thin = count > kMostRods || bar.is_sheet();
    if (bar.prestress > 0) part.description += fmt::format(", prestressed to {:g} MPa", bar.prestress);
    for (const auto& [from, to] : legs[i]) {
      if (is_thin) part.lines.push_back({from, to});
      if (!is_thin) add(rod(from, to, bar.diameter / 2), part.triangles);
    }
    sketch.add(std::move(part));
  }
}

}  // namespace ldpm
