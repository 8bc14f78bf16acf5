#include <algorithm>

#include "core/standard_tests/datasheet_errors.h"
#include "core/standard_tests/failure.h"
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
  grip.pad.reset();
}

// The first bar is pulled at the end that stands out further.
struct Pulled {
  Rod rod;
  int side;

  explicit Pulled(const Specimen& specimen)
      : rod(first_rod(specimen)), side(rod.overhangs[1] >= rod.overhangs[0] ? 1 : 0) {
    if (rod.overhangs[side] < 0)
      throw InputError::at_key("bars[0].points", "must reach a face of the specimen, to be pulled out");
  }

  Face face() const { return static_cast<Face>(2 * rod.axis + side); }
  Vec3 outward() const { return (side == 1 ? 1 : -1) * unit_vector(rod.axis); }
};

Pulled grip_first_bar(TestBuilder& builder) {
  const Pulled pulled(builder.specimen);
  builder.need_flat({pulled.face()}, "a flat face where the bar comes out");
  add_grip(builder, "top", {pulled.rod.ends[pulled.side]}, pulled.outward());
  return pulled;
}

double embedment(const Specimen& specimen) {
  const Pulled pulled(specimen);
  const int axis = pulled.rod.axis;
  const double face = (pulled.side == 1 ? specimen.bounds().high : specimen.bounds().low)[axis];
  return std::min(specimen.size()[axis], std::abs(face - specimen.position(pulled.rod.ends[1 - pulled.side])[axis]));
}

// Across the ring that the concrete bears on. Four embedments leave room for the cone, as ETAG 001 asks.
double ring_diameter(const TestSpec& test, const Specimen& specimen) {
  constexpr double kEmbedments = 4;
  constexpr double kOfFace = 0.9;
  Vec3 face = specimen.size();
  face[first_rod(specimen).axis] = 0;
  return test.span.value_or(std::min(kEmbedments * embedment(specimen), kOfFace * face[main_axis(face)]));
}

// The concrete bears on all of that face that is outside a ring around the bar.
void build_anchor(TestBuilder& builder) {
  const Specimen& specimen = builder.specimen;
  const Pulled pulled = grip_first_bar(builder);
  const Vec3 end = specimen.position(pulled.rod.ends[pulled.side]);
  const Vec3 inner = specimen.position(pulled.rod.ends[1 - pulled.side]);
  const double inside = ring_diameter(builder.test, specimen);
  const Tube ring{inner, end + pulled.outward(), inside + 2 * norm(specimen.size()), inside};
  builder.add_platen("bottom", {.face = pulled.face(), .cylinder = ring}, -1 * pulled.outward());
  const double depth = embedment(specimen);
  builder.add_main_gauges(depth, depth * depth);
}

Notices anchor_doubts(const TestRecord& record) {
  constexpr double kCone = 3;  // its diameter, in embedments
  Notices doubts = peak_doubts(record);
  const double ring = ring_diameter(record.test, record.specimen);
  if (const double cone = kCone * embedment(record.specimen); ring < cone) {
    doubts.push_back(
        {"confined-anchor", "test.span",
         fmt::format("the ring is {:.4g} mm across, and a free cone would need {:.4g} mm, so the strength may be "
                     "too high; use a wider specimen or a wider test.span",
                     ring, cone)});
  }
  return doubts;
}

// RILEM RC 6. The concrete bears on a plate where the bar comes out.
void build_pull_out(TestBuilder& builder) {
  const BarMesh& mesh = builder.specimen.bars();
  const Pulled pulled = grip_first_bar(builder);
  const Face face = pulled.face();
  const Vec3 outward = pulled.outward();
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
  builder.add_main_gauges(length, kind.perimeter() * length);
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
  constexpr double kConeSteps = 1500;  // One crack decides, as in plain concrete.
  return {
      {.name = "pull-out",
       .build = build_pull_out,
       .usual_ends = Contact::kSliding,
       .figures = {{"bond_strength_MPa", peak_stress}},
       .likeness = [](const TestRecord&) { return TestLikeness{Tested("bond")}; },
       .spread = Spread::kAroundBar},
      {.name = "anchor",
       .build = build_anchor,
       .usual_ends = Contact::kBearing,
       .figures =
           {{"anchor_strength_N", [](const TestRecord& record) { return std::optional(record.curve.peak()[kLoad]); }},
            {"embedment_mm", [](const TestRecord& record) { return std::optional(embedment(record.specimen)); }},
            {"span_mm",
             [](const TestRecord& record) { return std::optional(ring_diameter(record.test, record.specimen)); }}},
       .strength_doubts = anchor_doubts,
       .datasheet_error = [](const TestRecord& record) { return cone_error(embedment(record.specimen)); },
       .likeness = [](const TestRecord&) { return TestLikeness{Tested("anchor")}; },
       .softening_steps = kConeSteps},
      {.name = "tension-stiffening", .build = build_tension_stiffening}};
}

}  // namespace ldpm
