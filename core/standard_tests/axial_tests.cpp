// The standard tests that load whole faces.
#include <algorithm>

#include "core/loading/specimen/section.h"
#include "core/standard_tests/datasheet_errors.h"
#include "core/standard_tests/failure.h"
#include "core/standard_tests/test_builder.h"
#include "core/standard_tests/triaxial_yield.h"

namespace ldpm {
namespace {

// The nodes of an end face lie in a plane, along which a crack runs more easily than through the material. Grips that
// reach past the first layer of aggregate close that path.
double grip_length(const TestSpec& test, const Specimen& specimen) {
  constexpr double kLongestGrip = 0.4;  // of the height
  const double height = specimen.size().z;
  if (const double most = kLongestGrip * height; test.grip_length > most) {
    throw InputError::at_key("test.grip_length",
                             fmt::format("must be at most {:g} mm, or too little is left between the grips", most));
  }
  const std::vector<NodeIndex> end = specimen.nodes({.face = Face::kTop});
  const bool ends_may_crack = std::ranges::all_of(end, [&](NodeIndex node) { return specimen.is_in_lattice(node); });
  if (test.grip_length || !test.kind->has_grips || test.platen.contact != Contact::kFixed || test.platen.plate ||
      !ends_may_crack || has_waist(specimen)) {
    return test.grip_length.value_or(0);
  }
  return std::min(2 * specimen.node_spacing(), height / 4);
}

// The area that the stress refers to: the least section between the grips, mm².
double axial_section(const TestSpec& test, const Specimen& specimen) {
  constexpr double kClearlyMore = 1.03;  // than the section of a faceted cylinder wavers
  const double least = specimen.nominal_section(2);
  const double grip = grip_length(test, specimen);
  if (grip == 0) return least;
  const double between = least_section_area(specimen.positions(), specimen.boundary(), 2, grip);
  return between > kClearlyMore * least ? between : least;
}

// The main columns count from `first_stage`.
void add_end_platens(TestBuilder& builder, std::optional<std::size_t> first_stage) {
  const Specimen& specimen = builder.specimen;
  builder.need_flat({Face::kBottom, Face::kTop}, "flat ends across z");
  const double up = builder.test.kind->has_grips ? 1 : -1;
  const double grip = grip_length(builder.test, specimen);
  const auto end = [&](Face face, double z) {
    return grip > 0 ? Selection{.planes = {std::nullopt, std::nullopt, z}, .tolerance = grip} : Selection{.face = face};
  };
  builder.add_platen("top", end(Face::kTop, specimen.bounds().high.z), {0, 0, up});
  builder.add_platen("bottom", end(Face::kBottom, specimen.bounds().low.z), {0, 0, -up});
  const double length = grip > 0 ? free_length(specimen, grip) : specimen.size().z;
  builder.add_main_gauges(length, axial_section(builder.test, specimen), {}, first_stage);
  builder.add_gauge("lateral_strain", Instrument::kLateralStrain, "", specimen.size().z / length);
  builder.add_gauge("volumetric_strain", Instrument::kVolumetricStrain, "", specimen.size().z / length);
}

void build_axial(TestBuilder& builder) { add_end_platens(builder, {}); }

void build_uniaxial_strain(TestBuilder& builder) {
  build_axial(builder);
  builder.add_support(Face::kSides, {kUx, kUy});
}

// The pressure balances itself, so nothing needs to be held.
void build_hydrostatic(TestBuilder& builder) {
  const double height = builder.specimen.size().z;
  builder.add_cell();
  builder.add_gauge("displacement_mm", Instrument::kStrain, "", -height);
  builder.add_gauge("load_N", Instrument::kLoad, "cell", builder.specimen.volume() / height);
  builder.add_gauge("strain", Instrument::kVolumetricStrain, "", -1);
  builder.add_gauge("stress_MPa", Instrument::kLoad, "cell");
}

// The cell presses on the ends too, so the jack carries only the deviatoric load.
void build_triaxial(TestBuilder& builder) {
  const bool own_stages = builder.test.own.has_own_stages;
  builder.add_cell();
  add_end_platens(builder, own_stages ? std::nullopt : std::optional<std::size_t>(1));
  builder.add_gauge("pressure_MPa", Instrument::kLoad, "cell");
  if (own_stages) return;
  // Rock mechanics' terms, with compression positive.
  const double area = builder.specimen.nominal_section(2);
  builder.add_gauge("p_MPa", Instrument::kLoad, "top", 1 / (3 * area)).plus = "pressure";
  builder.add_gauge("q_MPa", Instrument::kLoad, "top", 1 / area);
  builder.add_gauge("eps_v", Instrument::kVolumetricStrain, "", -1);
  builder.add_gauge("eps_a", Instrument::kStrain, "", -1);
  builder.add_preload("cell", ActionSpec::Quantity::kPressure, builder.test.pressure.value());
}

// A lever keeps the ratio of the stresses past the peak, which two jacks under load control could not.
void build_biaxial(TestBuilder& builder) {
  const Specimen& specimen = builder.specimen;
  builder.need_flat({Face::kLeft, Face::kRight}, "flat faces across x");
  build_axial(builder);
  const double ratio = builder.test.stress_ratio * specimen.nominal_section(0) / specimen.nominal_section(2);
  PlatenSpec& right = builder.add_platen("right", {.face = Face::kRight}, {-1, 0, 0});
  right.lever_with = "top";
  right.load_ratio = ratio;
  builder.add_platen("left", {.face = Face::kLeft}, {1, 0, 0});
  builder.add_gauge("x_strain_mm", Instrument::kMotion, "right", 1 / specimen.size().x);
  builder.gear_jack(1 + ratio * ratio);
}

std::optional<double> lab_secant(const TestRecord& record) {
  constexpr double kShareOfPeak = 0.4;  // as in ASTM C469
  return secant_modulus(record.curve.rows, kShareOfPeak * record.curve.peak()[kStress]);
}

std::optional<double> modulus_before_collapse(const TestRecord& record) {
  return chord_modulus(record.curve.rows, std::min(record.curve.peak()[kStress], record.material.crushing_stress));
}

std::optional<double> tension_energy(const TestRecord& record) {
  return energy_per_area(record.curve, axial_section(record.test, record.specimen));
}

template <std::optional<double> TriaxialYield::*kFigure>
std::optional<double> yield_figure(const TestRecord& record) {
  return triaxial_yield(record.curve).*kFigure;
}

Notices with_fibre_doubt(Notices doubts, const TestRecord& record) {
  if (!record.material.has_fibres || record.material.loses_cohesion) return doubts;
  doubts.push_back(
      {"fibres-confine", "fibres",
       "fibres confine this material more than they do real concrete, so this strength is too high unless the "
       "material was fitted to such a test with the fibres in its job; a [datasheet] or a class does not have this "
       "fault"});
  return doubts;
}

Notices compression_doubts(const TestRecord& record) {
  // In widths. In a lower specimen, the cones that bonded ends confine meet in the middle.
  constexpr double kLeastFreeHeight = 1.5;
  const std::string remedy = R"(set test.ends = "bearing" for a lab's steel platens, or "sliding" for lubricated ones)";
  const Vec3 size = record.specimen.size();
  Notices doubts = peak_doubts(record);
  if (record.test.platen.contact != Contact::kFixed || size.z >= kLeastFreeHeight * std::min(size.x, size.y))
    return with_fibre_doubt(doubts, record);
  if (doubts.empty()) {
    doubts.push_back({"bonded-ends", "test.ends",
                      "bonded ends confine so squat a specimen, so its strength is well above a lab's; " + remedy});
  } else {
    doubts[0].text += ". Bonded ends may keep so squat a specimen from ever failing; " + remedy;
  }
  return with_fibre_doubt(doubts, record);
}

Notices tension_doubts(const TestRecord& record) {
  constexpr double kMainCrack = 0.5;  // of the travel, which only one layer can then take
  const auto has_broken = [&](Face end) {
    return end_layer_stretch(record.specimen, end, record.displacements) >
           kMainCrack * record.curve.rows.back().gauges[kDisplacement];
  };
  if (!has_reached_peak(record) || !(has_broken(Face::kBottom) || has_broken(Face::kTop))) return peak_doubts(record);
  return {{"broke-at-platen", "test.grip_length",
           "the specimen broke in the flat layer at a platen and not in the material, which lowers the strength and "
           "the fracture energy; hold more of its ends with test.grip_length, or cut a notch"}};
}

}  // namespace

std::vector<StandardTest> axial_tests() {
  // A specimen that is crushed with nothing around it fails in many small jumps, which slow the pace most.
  constexpr double kCrushingSteps = 2400;
  constexpr NeededKey kPressure{"pressure", "give it in MPa"};
  return {{.name = "compression",
           .regime = Regime::kCompression,
           .build = build_axial,
           .bears = true,
           .usual_ends = Contact::kFixed,
           .figures = {{"compressive_strength_MPa", peak_stress}, {"secant_modulus_MPa", lab_secant}},
           .strength_doubts = compression_doubts,
           .datasheet_error = cube_error,
           .likeness = [](const TestRecord& record) { return if_plain(record, "compression"); },
           .softening_steps = kCrushingSteps,
           .spread = Spread::kCrushed},
          {.name = "tension",
           .build = build_axial,
           .has_grips = true,
           .usual_ends = Contact::kFixed,
           .figures = {{"tensile_strength_MPa", peak_stress}, {"fracture_energy_J_per_m2", tension_energy}},
           .strength_doubts = tension_doubts,
           .likeness = [](const TestRecord& record) { return if_plain(record, "tension"); }},
          {.name = "uniaxial-strain",
           .regime = Regime::kCompaction,
           .build = build_uniaxial_strain,
           .usual_ends = Contact::kFixed,
           .figures = {{"constrained_modulus_MPa", modulus_before_collapse}},
           .softening_steps = 0,
           .spread = Spread::kCompacted},
          {.name = "hydrostatic",
           .regime = Regime::kCompaction,
           .build = build_hydrostatic,
           .has_jack = false,
           .has_cell = true,
           .needs = kPressure,
           .figures = {{"bulk_modulus_MPa", modulus_before_collapse}},
           .spread = Spread::kCompacted},
          {.name = "triaxial",
           .regime = Regime::kConfinedShear,
           .build = build_triaxial,
           .has_cell = true,
           .needs = kPressure,
           .usual_ends = Contact::kSliding,
           .figures = {{"deviatoric_strength_MPa", peak_stress},
                       {"secant_modulus_MPa", lab_secant},
                       {"yield_p_MPa", yield_figure<&TriaxialYield::p>},
                       {"yield_q_MPa", yield_figure<&TriaxialYield::q>},
                       {"yield_stress_ratio", yield_figure<&TriaxialYield::stress_ratio>},
                       {"dilatancy_ratio", yield_figure<&TriaxialYield::dilatancy_ratio>}},
           .likeness = [](const TestRecord& record) { return if_plain(record, "confined"); },
           .spread = Spread::kCompacted},
          {.name = "biaxial",
           .regime = Regime::kConfinedShear,
           .build = build_biaxial,
           .opposite = {"bottom", "left"},
           .usual_ends = Contact::kSliding,
           .usual_stress_ratio = 1,
           .figures = {{"biaxial_strength_MPa", peak_stress}},
           .strength_doubts = [](const TestRecord& record) { return with_fibre_doubt(peak_doubts(record), record); },
           .datasheet_error = biaxial_error,
           .likeness = [](const TestRecord& record) { return if_plain(record, "confined"); },
           .softening_steps = kCrushingSteps,
           .spread = Spread::kCrushed}};
}

}  // namespace ldpm
