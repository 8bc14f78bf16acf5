#include "core/compile/history_table.h"
#include "core/compile/tables.h"
#include "core/geometry/import/stl.h"
#include "core/mechanics/fragment_law.h"

namespace ldpm {
namespace {

constexpr double kMillimetresPerSecond = 1000;  // in 1 m/s
constexpr double kTonnesPerKilogram = 1e-3;

void resolve_impact_test(v1::JobSpec& job) {
  v1::Test& test = *job.mutable_test();
  const Keys keys(test, "test");
  const bool is_beam = kind_of(test).on_rollers;
  if (job.material().law() != v1::Material::LAW_CONCRETE)
    keys.refuse("kind", "needs the law \"concrete\", since no other has a rate effect");
  if (job.solver().mode() == v1::Solver::MODE_QUASI_STATIC)
    Key{"solver.mode"}.refuse("must be dynamic in this test; remove it");
  for (const char* key : {"stages", "history", "control"}) {
    if (keys.has(key))
      keys.refuse(key, "does not apply to a test of impact; remove it, or use a custom test with strikers");
  }
  keys.need({"speed"}, "give that of the striker, in m/s");
  if (is_beam || kind_of(test).reports("residual_speed_m_per_s"))
    keys.need({"mass"}, "give that of the striker, in kg");
  keys.need({"duration"}, "give how long the test or its pulse lasts, such as \"20 ms\"");
  job.mutable_solver()->set_mode(v1::Solver::MODE_DYNAMIC);
  if (!job.solver().has_finite_rotations())
    job.mutable_solver()->set_finite_rotations(!job.has_elastic() && !test.has_plate());
  // A struck beam would leave its supports, so labs hold it down.
  if (is_beam && test.ends() == v1::ENDS_UNSPECIFIED) test.set_ends(v1::ENDS_CLAMP);
}

void check_dynamic_keys(const v1::JobSpec& job) {
  const bool is_dynamic = job.solver().mode() == v1::Solver::MODE_DYNAMIC;
  const Keys keys(job.test(), "test");
  for (const char* key : {"strikers", "absorbers", "velocity", "spin"}) {
    if (keys.has(key) && !is_dynamic) keys.refuse(key, R"(needs solver.mode = "dynamic")");
    if ((keys.has(key) || kind_of(job.test()).is_impact) && !job.specimen().symmetry().empty())
      Key{"specimen.symmetry"}.refuse("does not work in a test of impact; remove it");
  }
  if (keys.has("spin") && !job.solver().finite_rotations()) keys.refuse("spin", "needs solver.finite_rotations = true");
  for (int i = 0; i < job.test().gauges_size(); ++i) {
    const v1::Gauge::Kind kind = job.test().gauges(i).kind();
    if (!is_dynamic && (kind == v1::Gauge::KIND_SPEED || kind == v1::Gauge::KIND_ACCELERATION))
      Key{entry_key("test.gauges", i)}.refuse("kind", R"(needs solver.mode = "dynamic")");
  }
}

Striker striker_of(const v1::Striker& given, const Keys& keys, const std::filesystem::path& inputs) {
  constexpr double kUsualLength = 3;
  Striker striker{
      .nose = static_cast<Striker::Nose>(std::max(0, given.nose() - 1)),
      .diameter = given.diameter(),
      .length = given.has_length() ? given.length() : kUsualLength * given.diameter(),
      .nose_length = given.has_nose_length() ? given.nose_length() : Striker::kUsualOgive * given.diameter(),
      .mass = kTonnesPerKilogram * given.mass(),
      .inertia = 1e6 * kTonnesPerKilogram * given.inertia(),
      .speed = kMillimetresPerSecond * given.speed()};
  if (given.has_friction()) striker.friction = given.friction();
  if (keys.has("direction")) striker.direction = unit_of(keys, "direction", given.direction());
  if (given.speed() > 0 || given.has_inertia()) keys.need({"mass"}, "without one, it is a wall that stays in place");
  if (given.has_mass() && std::abs(striker.direction[main_axis(striker.direction)]) != 1)
    keys.need({"inertia"}, "guides run along x, y or z, so a striker that flies otherwise must be free");
  if (given.file().empty()) {
    keys.need({"tip", "diameter"}, "give where it starts and how wide it is, or an STL file");
    if (striker.nose_length < striker.diameter / 2) keys.refuse("nose_length", "must be at least half of the diameter");
    striker.tip = point_of(given.tip());
    return striker;
  }
  for (const char* key : {"tip", "diameter", "length", "nose"}) keys.not_both("file", key);
  striker.surface = std::make_shared<const IndexedSurface>(
      solid_surface(parse_stl(read_input(inputs, given.file(), kMaxStlBytes), given.file()), 1, given.file()));
  const Vec3 size = striker.surface->bounds().high - striker.surface->bounds().low;
  striker.length = size[main_axis(striker.direction)];
  striker.diameter = size[(main_axis(striker.direction) + 1) % 3];
  return striker;
}

}  // namespace

void resolve_impact(v1::JobSpec& job) {
  // Calibrated to the gentle branches of the Model Code; see docs/validation/impact.md.
  constexpr double kSensitivity = 0.02;
  if (kind_of(job.test()).is_impact) resolve_impact_test(job);
  const bool is_dynamic = job.solver().mode() == v1::Solver::MODE_DYNAMIC;
  const Keys keys(job.test(), "test");
  if (keys.has("speed") && !kind_of(job.test()).is_impact) {
    if (is_dynamic)
      keys.refuse("speed", "is that of a slow test; a dynamic one goes by its duration, and takes a [rate] table");
    if (job.has_ageing()) keys.refuse("speed", "does not work with [ageing]; remove one or the other");
    if (keys.has("load")) keys.refuse("speed", "needs a displacement, and not a load");
  }
  if (job.has_rate() && !is_dynamic) keys.need({"speed"}, "the rate effect of a slow test goes by its platen's speed");
  if (job.has_rate() || keys.has("speed")) {
    v1::Rate& rate = *job.mutable_rate();
    if (!rate.has_sensitivity()) rate.set_sensitivity(kSensitivity);
    if (!rate.has_reference_speed()) rate.set_reference_speed(RateEffect().reference_speed);
    if (!rate.has_bars()) rate.set_bars(true);
  }
  check_dynamic_keys(job);
  // Fragments rub alike, whether or not a facet still lies between them.
  if (is_dynamic && job.solver().finite_rotations() && job.material().cohesion_length() > 0 &&
      !job.material().has_crack_friction())
    job.mutable_material()->set_crack_friction(kFragmentFriction);
  const bool has_plate = job.test().has_plate() || std::ranges::any_of(job.test().platens(), &v1::Platen::has_plate);
  if (job.solver().finite_rotations() && (job.has_elastic() || has_plate || job.has_ageing()))
    Key{"solver.finite_rotations"}.refuse("does not work with [elastic], a plate or [ageing]; remove one or the other");
  if (has_plate && (keys.has("strikers") || keys.has("mass")))
    keys.refuse("plate", "does not work with a striker; remove it");
}

void compile_impact(const v1::JobSpec& resolved, const std::filesystem::path& inputs, TestSpec& test) {
  const v1::Test& given = resolved.test();
  test.mass = kTonnesPerKilogram * given.mass();
  test.speed = kMillimetresPerSecond * given.speed();
  test.diameter = given_or_none(given.has_diameter(), given.diameter());
  test.nose_length = given_or_none(given.has_nose_length(), given.nose_length());
  if (given.nose() != v1::NOSE_UNSPECIFIED) test.nose = static_cast<Striker::Nose>(given.nose() - 1);
  const v1::Material& material = resolved.material();
  const double modulus = material.has_young_modulus()
                             ? material.young_modulus()
                             : young_modulus_for({material.normal_modulus(), material.alpha()});
  test.wave_speed = std::sqrt(modulus / (kTonnesPerCubicMillimetre * material.density()));
  test.wave_impedance = modulus / test.wave_speed;
  test.own.velocity = kMillimetresPerSecond * point_in(given.velocity()).value_or(Vec3{});
  test.own.spin = point_in(given.spin()).value_or(Vec3{});
  for (const v1::Striker& striker : given.strikers()) {
    const Key key{entry_key("test.strikers", test.own.strikers.size())};
    test.own.strikers.push_back({key, striker.name(), striker_of(striker, Keys(striker, key.path), inputs)});
  }
}

void read_history(const std::filesystem::path& inputs, const std::string& file, ActionSpec& action) {
  using enum ActionSpec::Quantity;
  constexpr double kMost = 1e13;
  const HistoryTable table(inputs, file, "s");
  for (const auto& [word, unit, quantity] :
       {std::tuple("pressure", "MPa", kPressure), {"load", "N", kLoad}, {"displacement", "mm", kDisplacement}}) {
    const Series series = table.column({word}, unit, -kMost, kMost);
    if (series.empty()) continue;
    if (!action.history.empty())
      action.key.refuse("file", "has more than one of pressure, load and displacement; keep one");
    action.quantity = quantity;
    action.target = 1;
    action.history = series.values;
    action.times = series.times;
  }
  if (action.history.empty()) action.key.refuse("file", "has no column of pressure, load or displacement");
}

}  // namespace ldpm
