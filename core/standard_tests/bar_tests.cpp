#include <algorithm>
#include <numbers>

#include "core/standard_tests/test_builder.h"

// The standard tests that pull on bars.

namespace ldpm {
namespace {

// A straight bar along x, y or z.
struct Rod {
  int axis;
  std::array<NodeIndex, 2> ends;    // the low one first
  std::array<double, 2> overhangs;  // of those, beyond the specimen, mm
};

std::optional<Rod> rod_of(const Specimen& specimen, const BarMesh::Bar& bar) {
  constexpr double kStraightness = 1e-6;  // of the length, for rounding
  const BarMesh& mesh = specimen.bars();
  Rod rod{.ends = mesh.ends_of(bar)};
  const Vec3 line = mesh.position(rod.ends[1]) - mesh.position(rod.ends[0]);
  rod.axis = main_axis(line);
  double length = 0;
  for (std::size_t i = bar.first_beam; i < bar.end_beam; ++i) length += mesh.beams[i].length;
  if (std::abs(line[rod.axis]) < (1 - kStraightness) * length) return std::nullopt;
  if (line[rod.axis] < 0) std::swap(rod.ends[0], rod.ends[1]);
  const double rounding = kStraightness * length;
  rod.overhangs = {specimen.bounds().low[rod.axis] - mesh.position(rod.ends[0])[rod.axis] + rounding,
                   mesh.position(rod.ends[1])[rod.axis] - specimen.bounds().high[rod.axis] + rounding};
  return rod;
}

Rod first_rod(const Specimen& specimen) {
  if (specimen.bars().bars.empty()) throw InputError::at_key("test.kind", "needs a bar to pull; add [[bars]]");
  if (const std::optional<Rod> rod = rod_of(specimen, specimen.bars().bars.front())) return *rod;
  throw InputError::at_key("bars[0].points", "must lie in a line along x, y or z, since the test pulls this bar");
}

void add_grip(TestBuilder& builder, const char* name, std::vector<NodeIndex> ends, const Vec3& direction) {
  PlatenSpec& grip = builder.add_platen(name, {.nodes = std::move(ends)}, direction);
  grip.contact = Contact::kFixed;
  grip.plate.reset();
}

// RILEM RC 6. The first bar is pulled at the end that stands out further, and the concrete bears on a plate there.
void build_pull_out(TestBuilder& builder) {
  const Specimen& specimen = builder.specimen;
  const BarMesh& mesh = specimen.bars();
  const Rod rod = first_rod(specimen);
  const int side = rod.overhangs[1] >= rod.overhangs[0] ? 1 : 0;
  if (rod.overhangs[side] < 0)
    throw InputError::at_key("bars[0].points", "must reach a face of the specimen, to be pulled out");
  const auto face = static_cast<Face>(2 * rod.axis + side);
  builder.need_flat({face}, "a flat face where the bar comes out");
  const Vec3 outward = (side == 1 ? 1 : -1) * unit_vector(rod.axis);
  add_grip(builder, "top", {rod.ends[side]}, outward);
  builder.add_platen("bottom", {.face = face}, -1 * outward);

  std::vector<const BarTie*> bonded;
  double length = 0;
  for (const BarTie& tie : mesh.ties) {
    if (tie.beam >= mesh.bars.front().end_beam || tie.grip == BarTie::Grip::kSleeve) continue;
    bonded.push_back(&tie);
    length += tie.length;
  }
  if (bonded.empty()) throw InputError::at_key("bars[0]", "has no bonded length, so nothing would resist the pull");
  const BarKind& kind = mesh.kinds.front();
  builder.add_main_gauges(length, std::numbers::pi * kind.diameter * length);
  const double sign = dot(outward, bonded.front()->tangent) > 0 ? 1 : -1;
  if (sign < 0) std::ranges::reverse(bonded);
  const auto add_slip = [&](Column column) -> GaugeSpec& {
    return builder.add_gauge(column, Instrument::kBarSlip, kind.name, sign);
  };
  add_slip("slip_mm");
  add_slip("loaded_end_slip_mm").at = bonded.back()->point;
  add_slip("free_end_slip_mm").at = bonded.front()->point;
}

// The grips hold every bar that runs through the specimen alongside the first, and not the concrete.
void build_tension_stiffening(TestBuilder& builder) {
  const Specimen& specimen = builder.specimen;
  const Rod first = first_rod(specimen);
  if (std::ranges::min(first.overhangs) < 0)
    throw InputError::at_key("bars[0].points", "must reach both ends of the specimen, to be gripped there");
  std::array<std::vector<NodeIndex>, 2> ends;
  double area = 0;
  for (const BarMesh::Bar& bar : specimen.bars().bars) {
    const std::optional<Rod> rod = rod_of(specimen, bar);
    if (!rod || rod->axis != first.axis || std::ranges::min(rod->overhangs) < 0) continue;
    for (int side = 0; side < 2; ++side) ends[side].push_back(rod->ends[side]);
    area += specimen.bars().kinds[bar.kind].area();
  }
  add_grip(builder, "top", ends[1], unit_vector(first.axis));
  add_grip(builder, "bottom", ends[0], -1 * unit_vector(first.axis));
  builder.add_gauge("displacement_mm", Instrument::kMotion, "top");
  builder.add_gauge("load_N", Instrument::kLoad, "top");
  builder.add_gauge("strain", Instrument::kBarStrain, specimen.bars().kinds.front().name);
  builder.add_gauge("stress_MPa", Instrument::kLoad, "top", 1 / area);
}

}  // namespace

std::vector<StandardTest> bar_tests() {
  return {{.name = "pull-out",
           .build = build_pull_out,
           .usual_ends = Contact::kSliding,
           .figures = {{"bond_strength_MPa", peak_stress}},
           .spread = Spread::kAroundBar},
          {.name = "tension-stiffening", .build = build_tension_stiffening}};
}

}  // namespace ldpm
