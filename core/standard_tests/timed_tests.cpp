// The standard tests that last for weeks: creep (ASTM C512), free shrinkage (C157) and the restrained ring (C1581).

#include <algorithm>
#include <numbers>

#include "core/standard_tests/test_builder.h"

namespace ldpm {
namespace {

void expose(TestBuilder& builder, const Selection& on) {
  if (!builder.test.own.exposures.empty() || builder.test.humidity == 1) return;
  builder.rig().exposures.push_back({{"test"}, on, {.humidity = {{0}, {builder.test.humidity}}}});
}

void build_creep(TestBuilder& builder) {
  standard_test("compression").build(builder);
  expose(builder, {.face = Face::kSides});
}

// Along its longest side.
void build_shrinkage(TestBuilder& builder) {
  const int axis = main_axis(builder.specimen.size());
  builder.add_gauge("displacement_mm", Instrument::kStrain, "", -builder.specimen.size()[axis]).direction =
      unit_vector(axis);
  builder.add_gauge("strain", Instrument::kStrain, "", -1).direction = unit_vector(axis);
  expose(builder, {.face = Face::kAll});
}

// The top and the bottom are sealed. The load and the stress are those around the concrete, in tension.
void build_ring(TestBuilder& builder) {
  constexpr double kSteelModulus = 200e3;  // MPa
  constexpr double kUsualSteel = 13;       // mm
  const Specimen& specimen = builder.specimen;
  const Vec3 middle = specimen.middle();
  const double outer = specimen.size().x / 2;
  double inner = outer;
  for (const Triangle& face : specimen.boundary()) {
    for (const NodeIndex node : face)
      inner = std::min(inner, std::hypot(specimen.position(node).x - middle.x, specimen.position(node).y - middle.y));
  }
  const std::optional<Disc> disc = disc_of(specimen);
  const double thickness = builder.test.steel_thickness.value_or(kUsualSteel);
  if (!disc || disc->axis != 2 || inner < outer / 4)
    throw InputError::at_key("test.kind", "needs a cylinder along z with a wide hole; see the example ring");
  if (thickness >= inner) throw InputError::at_key("test.steel_thickness", "must be below the radius of the hole");
  const Vec3 reach{0, 0, specimen.size().z};
  const auto wall = [&](double diameter, double hole) {
    return Selection{.face = Face::kSides, .cylinder = Tube{middle - reach, middle + reach, diameter, hole}};
  };
  const double radius = inner - thickness / 2;
  const double hoop_force = kSteelModulus * thickness * specimen.size().z / radius;  // for a unit of squeeze
  builder.rig().restraint = {wall(inner + outer, 0), hoop_force / (inner * specimen.size().z)};
  builder.add_gauge("displacement_mm", Instrument::kSqueeze);
  builder.add_gauge("load_N", Instrument::kSqueeze, "", hoop_force);
  builder.add_gauge("strain", Instrument::kSqueeze, "", 1 / radius);
  builder.add_gauge("stress_MPa", Instrument::kSqueeze, "", hoop_force / ((outer - inner) * specimen.size().z));
  expose(builder, wall(4 * outer, inner + outer));
}

// What the load has caused by then: the strain less that of a free specimen.
double loaded_strain(const Curve& curve, const Row& row) {
  return row.gauges[kStrain] + curve.reading("free_strain", row);
}

std::optional<double> creep_coefficient(const TestRecord& record) {
  const Curve& curve = record.curve;
  const auto held =
      std::ranges::find_if(curve.rows, [&](const Row& row) { return curve.loading.stages[row.stage].duration > 0; });
  if (held == curve.rows.end() || held == curve.rows.begin()) return std::nullopt;
  return loaded_strain(curve, curve.rows.back()) / loaded_strain(curve, *(held - 1)) - 1;
}

std::optional<double> last_compliance(const TestRecord& record) {
  const Row& last = record.curve.rows.back();
  return last.gauges[kStress] > 0 ? std::optional(loaded_strain(record.curve, last) / last.gauges[kStress])
                                  : std::nullopt;
}

// The standard's sign is a sudden fall of the steel's strain.
std::optional<double> age_at_cracking(const TestRecord& record) {
  constexpr double kFall = 30e-6;
  constexpr double kFallenShare = 0.5;  // of a ring that cracks before its steel has twice that strain
  constexpr double kLeastStrain = 10e-6;
  double most = 0;
  for (const Row& row : record.curve.rows) {
    most = std::max(most, row.gauges[kStrain]);
    if (most > kLeastStrain && most - row.gauges[kStrain] > std::min(kFall, kFallenShare * most))
      return record.curve.reading("age_d", row);
  }
  return std::nullopt;
}

}  // namespace

std::vector<StandardTest> timed_tests() {
  constexpr NeededKey kDuration{"duration", "give how long it lasts, such as \"365 d\""};
  const auto last_strain = [](const TestRecord& record) {
    return std::optional(record.curve.rows.back().gauges[kStrain]);
  };
  return {{.name = "creep",
           .regime = Regime::kCompression,
           .build = build_creep,
           .holds = true,
           .needs = kDuration,
           .usual_ends = Contact::kSliding,
           .usual_age = 28,
           .figures = {{"creep_coefficient", creep_coefficient}, {"compliance_per_MPa", last_compliance}},
           .softening_steps = 0},
          {.name = "shrinkage",
           .build = build_shrinkage,
           .has_jack = false,
           .holds = true,
           .needs = kDuration,
           .usual_age = 28,
           .figures = {{"shrinkage_strain", last_strain}},
           .spread = Spread::kManyCracks},
          {.name = "ring",
           .build = build_ring,
           .has_jack = false,
           .holds = true,
           .needs = kDuration,
           .usual_age = 1,
           .usual_time_steps = 30,
           .figures = {{"age_at_cracking_d", age_at_cracking}},
           .spread = Spread::kManyCracks}};
}

}  // namespace ldpm
