#include "core/loading/gauges/bar_gauges.h"

#include <fmt/format.h>
#include <algorithm>
#include "common/text.h"
#include "core/elements/bars/bar_element.h"

namespace ldpm {
namespace {

// The beam nearest to the gauge's point, or all those of the row's first bar that are in the concrete.
std::vector<std::size_t> beams_read(const GaugeSpec& given, const BarMesh& mesh, std::size_t kind) {
  std::vector<std::size_t> beams;
  if (!given.at) {
    const BarMesh::Bar& bar = *std::ranges::find(mesh.bars, kind, &BarMesh::Bar::kind);
    for (std::size_t i = bar.first_beam; i < bar.end_beam; ++i) {
      if (mesh.beams[i].is_embedded) beams.push_back(i);
    }
    return beams;
  }
  const Vec3 point = *given.at;
  std::pair nearest(HUGE_VAL, std::size_t{0});
  for (std::size_t i = 0; i < mesh.beams.size(); ++i) {
    const Beam& beam = mesh.beams[i];
    if (beam.kind != kind || (given.instrument == Instrument::kBarSlip && !beam.is_embedded)) continue;
    nearest = std::min(nearest, {norm((mesh.position(beam.from) + mesh.position(beam.to)) / 2 - point), i});
  }
  if (nearest.first > mesh.beams[nearest.second].length + mesh.kinds[kind].diameter) {
    given.key.refuse(
        "at", fmt::format("is about {:.3g} mm from where that bar can be read; move it onto the bar", nearest.first));
  }
  return {nearest.second};
}

Pattern mean_slip(const BarMesh& mesh, std::span<const std::size_t> beams) {
  std::vector<const BarTie*> ties;
  for (const BarTie& tie : mesh.ties) {
    if (std::ranges::binary_search(beams, tie.beam)) ties.push_back(&tie);
  }
  const auto is_sleeved = [](const BarTie* tie) { return tie->grip == BarTie::Grip::kSleeve; };
  if (!std::ranges::all_of(ties, is_sleeved)) std::erase_if(ties, is_sleeved);
  Pattern sum;
  double length = 0;
  for (const BarTie* tie : ties) {
    add_scaled(tie->gap_along(tie->tangent), tie->length, sum);
    length += tie->length;
  }
  return scaled(merged(std::move(sum)), 1 / length);
}

}  // namespace

std::size_t bar_named(const Key& key, const std::string& name, std::span<const BarKind> kinds) {
  std::vector<std::string> names;
  for (const BarKind& kind : kinds) {
    if (lower_case(kind.name) == lower_case(name)) return names.size();
    names.push_back(kind.name);
  }
  key.refuse(names.empty() ? "names a bar, but the job has no [[bars]]"
                           : fmt::format("names \"{}\", but the bars are only: {}", name, fmt::join(names, ", ")));
}

Gauge bar_gauge(const GaugeSpec& given, const BarMesh& mesh) {
  given.key.need(mesh.kinds.size() == 1 || !given.of.empty(), "of", "name one of the job's [[bars]]");
  const std::size_t kind = given.of.empty() ? 0 : bar_named(given.key.child("of"), given.of, mesh.kinds);
  const std::vector<std::size_t> beams = beams_read(given, mesh, kind);
  if (given.instrument == Instrument::kBarSlip) return {"", kDisplacementChannel, mean_slip(mesh, beams)};
  double length = 0;
  for (const std::size_t i : beams) length += mesh.beams[i].length;
  Gauge force{"", kBarForceChannel};
  Gauge strain{"", kDisplacementChannel};
  for (const std::size_t i : beams) {
    force.pattern.push_back({static_cast<std::uint32_t>(i), mesh.beams[i].length / length});
    add_scaled(mesh.beams[i].strains[0], mesh.beams[i].length / length, strain.pattern);
  }
  return given.instrument == Instrument::kBarForce ? force : strain;
}

}  // namespace ldpm
