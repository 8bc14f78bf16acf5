// The dynamic tests: a falling weight, a projectile, and the Hopkinson bar in compression and in spalling.

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "core/standard_tests/strips.h"
#include "core/standard_tests/test_builder.h"

namespace ldpm {
namespace {

constexpr double kSteelDensity = 7850 * kTonnesPerCubicMillimetre;
constexpr double kMillimetresPerMetre = 1000;

// A steel body on guides, which is just touching the middle of the top.
Striker& add_striker(TestBuilder& builder, Striker::Nose usual_nose, double diameter) {
  const TestSpec& test = builder.test;
  builder.need_flat({Face::kTop}, "a flat top");
  Striker striker{.nose = test.nose.value_or(usual_nose),
                  .diameter = diameter,
                  .nose_length = test.nose_length.value_or(Striker::kUsualOgive * diameter),
                  .tip = builder.specimen.middle() + Vec3{0, 0, builder.specimen.size().z / 2},
                  .mass = test.mass,
                  .speed = test.speed};
  if (striker.nose_length < diameter / 2)
    throw InputError::at_key("test.nose_length", "must be at least half of the diameter");
  striker.length =
      striker.nose_length / 2 +
      std::max(striker.nose_length / 2, 4 * test.mass / (kSteelDensity * std::numbers::pi * diameter * diameter));
  builder.add_gauge("load_N", Instrument::kLoad, "striker");
  builder.add_gauge("striker_speed_m_per_s", Instrument::kSpeed, "striker");
  builder.main.actions.clear();
  return builder.rig().strikers.emplace_back(StrikerSpec{{"test"}, "striker", striker}).striker;
}

// The lower half of the middle section, which the weight does not crush. If it has bars, it is the thickest of them,
// since the concrete there may fly off.
Selection sagging_part(const Specimen& specimen) {
  const Vec3 reach{specimen.node_spacing(), specimen.size().y, 0};
  const Selection concrete{
      .box = Bounds{specimen.middle() - reach - Vec3{0, 0, specimen.size().z}, specimen.middle() + reach}};
  const std::vector<BarKind>& kinds = specimen.bars().kinds;
  Selection best = concrete;
  for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
    Selection bars = concrete;
    bars.bar = kind;
    const bool is_thicker = !best.bar || kinds[kind].diameter > kinds[*best.bar].diameter;
    if (is_thicker && !kinds[kind].is_sheet() && !specimen.bar_nodes(bars).empty()) best = bars;
  }
  return best;
}

void build_drop_weight(TestBuilder& builder) {
  const Specimen& specimen = builder.specimen;
  const Vec3 size = specimen.size();
  const double span = builder.test.span.value();
  if (span > size.x)
    throw InputError::at_key("test.span", fmt::format("is longer than the beam, which is {:g} mm along x", size.x));
  builder.need_flat({Face::kBottom}, "a flat bottom");
  add_striker(builder, Striker::Nose::kFlat, builder.test.diameter.value_or(size.y)).falls = true;
  for (const auto& [name, side] : {std::pair("left", -1), std::pair("right", 1)}) {
    PlatenSpec& roller = add_roller(builder, name, side * span / 2);
    // A bare roller is so stiff that it would gain energy as it rattles. This gives way like a layer of concrete.
    constexpr double kUncrushable = 1e6;  // MPa
    const Pad layer{2 * specimen.node_spacing(), builder.test.wave_impedance * builder.test.wave_speed, kUncrushable};
    if (roller.contact == Contact::kBearing) roller.pad = roller.pad.value_or(layer);
  }
  GaugeSpec& deflection = builder.add_gauge("displacement_mm", Instrument::kMotion, "", -1);
  deflection.on = sagging_part(specimen);
  deflection.component = kUz;
  builder.add_gauge("left_reaction_N", Instrument::kLoad, "left");
  builder.add_gauge("right_reaction_N", Instrument::kLoad, "right");
}

// It is through once its nose is half a thickness beyond the slab, and so clear of what it has thrown out.
double exit_travel(const Specimen& specimen, const Striker& striker) {
  return 1.5 * specimen.size().z + striker.nose_length;
}

void build_penetration(TestBuilder& builder) {
  constexpr double kLeastSpacings = 2.5;
  const double diameter = builder.test.diameter.value();
  const double least = builder.specimen.is_meshed() ? kLeastSpacings * mean_spacing(builder.specimen.mesh()) : 0;
  if (diameter < least)
    throw InputError::at_key(
        "test.diameter", fmt::format("must be at least {:.3g} mm, or it slips between the particles; use a finer mix",
                                     kPrintedUp * least));
  Striker& striker = add_striker(builder, Striker::Nose::kOgive, diameter);
  striker.friction = 0;  // At such speeds, melted steel and dust leave little.
  builder.add_gauge("displacement_mm", Instrument::kMotion, "striker");
  if (builder.main.until.gauge.empty())
    builder.main.until = {{"test.until"}, {.above = exit_travel(builder.specimen, striker)}, "displacement"};
}

// A long bar takes the force ρ·c·A·v from its end, and a pulse in it doubles at a free one. So each bar is a dashpot,
// and the input bar has a force beside that. `test.speed` is that of the striker, and of the free end.
double add_input_bar(TestBuilder& builder, double impedance, double run_time) {
  constexpr double kRise = 0.4;  // of the pulse, as a pulse shaper gives
  builder.need_flat({Face::kBottom, Face::kTop}, "flat ends across z");
  const double own = impedance * builder.specimen.nominal_section(2);
  builder.add_platen("top", {.face = Face::kTop}, {0, 0, -1}).impedance = own;
  const double pulse = builder.test.main.duration;
  builder.main.actions = {{.key = {"test"},
                           .on = "top",
                           .quantity = ActionSpec::Quantity::kLoad,
                           .target = own * builder.test.speed,
                           .history = {1, 1, 0},
                           .times = {kRise * pulse, (1 - kRise / 2) * pulse, pulse}}};
  builder.main.duration = run_time;
  return own;
}

void build_hopkinson(TestBuilder& builder) {
  constexpr double kSteelImpedance = 0.04;  // MPa·s/mm
  const double impedance = add_input_bar(builder, kSteelImpedance, builder.test.main.duration);
  PlatenSpec& output = builder.add_platen("bottom", {.face = Face::kBottom}, {0, 0, -1});
  output.impedance = impedance;
  output.free.push_back(kUz);
  const double height = builder.specimen.size().z;
  builder.add_gauge("displacement_mm", Instrument::kStrain, "", -height);
  builder.add_gauge("load_N", Instrument::kSpeed, "bottom", kMillimetresPerMetre * impedance);
  builder.add_gauge("strain", Instrument::kStrain, "", -1);
  builder.add_gauge("stress_MPa", Instrument::kSpeed, "bottom", kMillimetresPerMetre * kSteelImpedance);
}

void build_spalling(TestBuilder& builder) {
  constexpr double kAluminiumImpedance = 0.014;
  add_input_bar(builder, kAluminiumImpedance,
                builder.test.main.duration + 2 * builder.specimen.size().z / builder.test.wave_speed);
  GaugeSpec& free_end = builder.add_gauge("free_end_speed_m_per_s", Instrument::kSpeed, "", -1);
  free_end.on = {.face = Face::kBottom};
  free_end.component = kUz;
}

const Row& farthest(const TestRecord& record) {
  return *std::ranges::max_element(record.curve.rows, {}, [](const Row& row) { return row.gauges[kDisplacement]; });
}

std::optional<double> peak_travel(const TestRecord& record) { return farthest(record).gauges[kDisplacement]; }

std::optional<double> peak_reaction(const TestRecord& record) {
  double most = 0;
  for (const Row& row : record.curve.rows)
    most = std::max(most,
                    (record.curve.reading("left_reaction_N", row) + record.curve.reading("right_reaction_N", row)) / 2);
  return most;
}

std::optional<Notice> still_sagging(const TestRecord& record) {
  constexpr double kTurned = 0.98;
  const auto falls = [&](const Row& row) { return record.curve.reading("striker_speed_m_per_s", row) > 0; };
  const std::span<const Row> rows = record.curve.rows;
  // Its bars may spring back while the weight ploughs on through the concrete.
  if (std::all_of(std::ranges::find_if(rows, falls), rows.end(), falls))
    return Notice{"still-moving", "test.duration",
                  "the beam had not stopped the weight by the end, so its deflection may be far more than this; it has "
                  "broken, or needs a longer test.duration"};
  if (record.curve.rows.back().gauges[kDisplacement] < kTurned * farthest(record).gauges[kDisplacement])
    return std::nullopt;
  return Notice{"still-moving", "test.duration",
                "the beam had not sprung back at the end, so its deflection may be far more than this; it has broken, "
                "or needs a longer test.duration"};
}

std::optional<double> residual_speed(const TestRecord& record) {
  return std::max(0.0, record.curve.reading("striker_speed_m_per_s", record.curve.rows.back()));
}

std::optional<Notice> still_inside(const TestRecord& record) {
  const double through = record.specimen.size().z + record.curve.loading.strikers.back().nose_length;
  if (residual_speed(record) == 0 || record.curve.rows.back().gauges[kDisplacement] > through) return std::nullopt;
  return Notice{"still-moving", "test.duration",
                "the projectile was still moving in the target at the end; raise test.duration"};
}

// Over the second half of the rise to the peak.
std::optional<double> strain_rate(const TestRecord& record) {
  const Row& peak = record.curve.rows[record.curve.peak_row];
  const Row& half = *std::ranges::find_if(record.curve.rows,
                                          [&](const Row& row) { return 2 * row.gauges[kLoad] >= peak.gauges[kLoad]; });
  return peak.time > half.time ? std::optional((peak.gauges[kStrain] - half.gauges[kStrain]) / (peak.time - half.time))
                               : std::nullopt;
}

Notices unbroken(const TestRecord& record) {
  const Energies& last = record.curve.rows.back().energies;
  if (last.dissipated() > record.curve.rows[record.curve.peak_row].energies.stored.total()) return {};
  return {
      {"no-peak", "test.speed",
       "the specimen did not break, so this is only the greatest stress so far; raise test.speed or test.duration"}};
}

// Novikov's formula: ½·ρ·c times the fall of the free end's speed from its peak, until the crack's echo lifts it.
std::optional<double> spall_strength(const TestRecord& record) {
  constexpr double kEcho = 0.01;      // of the peak
  constexpr double kLeastLeft = 0.2;  // A sound specimen's end comes to rest.
  const auto speed = [&](const Row& row) { return record.curve.reading("free_end_speed_m_per_s", row); };
  const auto peak = std::ranges::max_element(record.curve.rows, {}, speed);
  double least = speed(*peak);
  for (auto row = peak; row != record.curve.rows.end() && speed(*row) < least + kEcho * speed(*peak); ++row)
    least = std::min(least, speed(*row));
  if (least <= kLeastLeft * speed(*peak) || least == speed(*peak)) return std::nullopt;
  return record.test.wave_impedance * kMillimetresPerMetre * (speed(*peak) - least) / 2;
}

std::optional<Notice> no_spall(const TestRecord& record) {
  if (spall_strength(record)) return std::nullopt;
  return Notice{"no-peak", "test.speed", "the free end shows no spall; raise test.speed"};
}

}  // namespace

std::vector<StandardTest> impact_tests() {
  std::vector<StandardTest> tests = {
      {.name = "drop-weight",
       .build = build_drop_weight,
       .on_rollers = true,
       .needs = {"span", "give the distance between the supports, in mm"},
       .figures = {{"peak_deflection_mm", peak_travel}, {"peak_reaction_N", peak_reaction}},
       .unfinished = still_sagging},
      {.name = "penetration",
       .regime = Regime::kCompaction,
       .build = build_penetration,
       .needs = {"diameter", "give that of the projectile, in mm"},
       .figures = {{"residual_speed_m_per_s", residual_speed}, {"penetration_mm", peak_travel}},
       .unfinished = still_inside},
      {.name = "hopkinson",
       .regime = Regime::kCompression,
       .build = build_hopkinson,
       .usual_ends = Contact::kSliding,
       .figures = {{"compressive_strength_MPa", peak_stress}, {"strain_rate_per_s", strain_rate}},
       .strength_doubts = unbroken},
      {.name = "spalling",
       .build = build_spalling,
       .usual_ends = Contact::kBearing,
       .plot = TimePlot{"free_end_speed_m_per_s", "Speed of the free end (m/s)"},
       .figures = {{"spall_strength_MPa", spall_strength}},
       .unfinished = no_spall}};
  for (StandardTest& test : tests) {
    test.has_jack = false;
    test.is_impact = true;
    test.spread = test.build == build_hopkinson ? Spread::kCrushed : Spread::kManyCracks;
  }
  return tests;
}

}  // namespace ldpm
