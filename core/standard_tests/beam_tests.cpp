// The standard tests that bend a beam or a half disc on rollers.
#include <algorithm>

#include "core/standard_tests/bent_beam.h"
#include "core/standard_tests/datasheet_errors.h"
#include "core/standard_tests/diagonal_crack.h"
#include "core/standard_tests/failure.h"
#include "core/standard_tests/strips.h"
#include "core/standard_tests/tested_members.h"

namespace ldpm {
namespace {

// Between the outer supports, mm. It leaves the strips room at the ends.
double span_of(const TestSpec& test, const Specimen& specimen) {
  constexpr double kOfBeam = 0.9;
  constexpr double kOfHalfDisc = 0.8;
  return test.span.value_or((is_half_disc(specimen) ? kOfHalfDisc : kOfBeam) * specimen.size().x);
}

enum class Loads { kOne, kTwo };

// Between the inner pair of a four-point test, mm. Two loads stand at the third points, unless the job says otherwise.
double inner_span_of(const TestSpec& test, const Specimen& specimen, Loads loads) {
  if (loads == Loads::kTwo && test.shear_span) return span_of(test, specimen) - 2 * *test.shear_span;
  return test.inner_span.value_or(loads == Loads::kTwo ? span_of(test, specimen) / 3 : 0);
}

// Of a single load from the middle, mm.
double load_offset(const TestSpec& test, const Specimen& specimen, Loads loads) {
  return loads == Loads::kOne && test.shear_span ? *test.shear_span - span_of(test, specimen) / 2 : 0;
}

BentBeam beam_of(const TestSpec& test, const Specimen& specimen, Loads loads) {
  return {specimen, span_of(test, specimen), inner_span_of(test, specimen, loads), load_offset(test, specimen, loads)};
}

ShearSpans shear_spans_of(const TestSpec& test, const Specimen& specimen, Loads loads) {
  const double middle = specimen.middle().x;
  const double load = middle + load_offset(test, specimen, loads);
  const double outer = span_of(test, specimen) / 2;
  const double inner = inner_span_of(test, specimen, loads) / 2;
  return {{{middle - outer, load - inner}, {load + inner, middle + outer}}};
}

double checked_span(const TestBuilder& builder, Loads loads) {
  constexpr double kRounding = 1e-6;
  const Vec3 size = builder.specimen.size();
  const double span = span_of(builder.test, builder.specimen);
  if (span > size.x * (1 + kRounding))
    throw InputError::at_key("test.span", fmt::format("is longer than the beam, which is {:g} mm along x", size.x));
  if (builder.test.inner_span >= span)
    throw InputError::at_key("test.inner_span", fmt::format("must be below the span of {:g} mm", span));
  const double strip = beam_strip_width(builder);
  const double width = (strip + support_width(builder)) / 2;  // At this distance, a load's strip meets a support's.
  if (const std::optional<double> given = builder.test.shear_span) {
    constexpr double kClearance = 0.6;  // in widths, from one of two loads to the middle
    const double most = loads == Loads::kOne ? span - width : span / 2 - kClearance * strip;
    if (*given < width || *given > most)
      throw InputError::at_key(
          "test.shear_span",
          fmt::format("must lie between {:.4g} and {:.4g} mm, to leave room for the strips", width, most));
  }
  if (span < inner_span_of(builder.test, builder.specimen, loads) + 2 * width)
    throw InputError::at_key("test.span", "is too short for the strips; a beam spans x");
  return span;
}

// The jack bears on a lever over "top" and `follower`, which carries `ratio` times the load of "top". The job's target,
// the displacement and the load are the jack's.
void add_lever(TestBuilder& builder, double top_offset, const char* follower, double offset, double ratio) {
  add_strip(builder, "top", top_offset, Face::kTop, beam_strip_width(builder)).free.push_back(kRy);
  PlatenSpec& roller = add_roller(builder, follower, offset, Face::kTop);
  roller.lever_with = "top";
  roller.load_ratio = ratio;
  builder.add_gauge("displacement_mm", Instrument::kJackTravel, "top", 1 / (1 + ratio));
  builder.add_gauge("load_N", Instrument::kLoad, "top", 1 + ratio);
  builder.gear_jack(1 + ratio);
  if (builder.jack().sets(ActionSpec::Quantity::kLoad)) builder.jack().target /= 1 + ratio;
}

void add_mouth_gauge(TestBuilder& builder, const BentBeam& beam) {
  const Specimen& specimen = builder.specimen;
  const std::optional<BeamSection> notch = beam.at_mouth();
  if (!notch) return;
  const Vec3 soffit = specimen.middle() - Vec3{0, 0, specimen.size().z / 2};
  Vec3 from = soffit - Vec3{specimen.size().x / 2, 0, 0};
  Vec3 to = soffit + Vec3{specimen.size().x / 2, 0, 0};
  for (const NodeIndex node : specimen.nodes({.face = Face::kBottom})) {
    const double x = specimen.positions()[node].x;
    if (x < notch->x) from.x = std::max(from.x, x);
    if (x > notch->x) to.x = std::min(to.x, x);
  }
  // A channel or an angle has no soffit in the middle of its width.
  if (specimen.is_meshed() && !(specimen.motion_at(from, {1, 0, 0}) && specimen.motion_at(to, {1, 0, 0})))
    from.y = to.y = specimen.position(specimen.nodes({.face = Face::kBottom, .near = from}).front()).y;
  builder.add_extensometer("cmod_mm", from, to);
}

void build_three_point_bending(TestBuilder& builder) {
  const bool has_crown = is_half_disc(builder.specimen);
  if (!has_crown) builder.need_flat({Face::kBottom, Face::kTop}, "a flat top and bottom");
  const double span = checked_span(builder, Loads::kOne);
  const Vec3 size = builder.specimen.size();
  const double offset = load_offset(builder.test, builder.specimen, Loads::kOne);
  if (has_crown && offset != 0) throw InputError::at_key("test.shear_span", "does not apply to a half disc; remove it");
  if (has_crown) add_rim_strip(builder, "top", 1, {0, 0, 1}, loading_strip_width(builder), size.x);
  if (!has_crown) add_strip(builder, "top", offset, Face::kTop, loading_strip_width(builder));
  add_roller(builder, "left", -span / 2);
  add_roller(builder, "right", span / 2);
  // The strain and stress at the soffit of a slender, elastic beam with no notch.
  const BentBeam beam(builder.specimen, span, 0, offset);
  builder.add_main_gauges((span * span - 4 * offset * offset) / (12 * beam.centroid_height()),
                          beam.modulus_share() * size.y * size.z * size.z / (6 * beam.bending_moment()));
  add_mouth_gauge(builder, beam);
  if (!has_crown) add_web_gauge(builder, shear_spans_of(builder.test, builder.specimen, Loads::kOne));
}

void build_semi_circular_bend(TestBuilder& builder) {
  if (!is_half_disc(builder.specimen)) {
    throw InputError::at_key("test.kind",
                             "needs a half disc whose flat face is the bottom and whose axis is y; use "
                             "shape = \"half-disc\", or turn the STL surface");
  }
  build_three_point_bending(builder);
}

void build_en_14651(TestBuilder& builder) {
  if (!beam_of(builder.test, builder.specimen, Loads::kOne).at_mouth()) {
    throw InputError::at_key("test.kind",
                             "needs a beam with a notch in the middle; the standard's has size = [550, 150, 150] and "
                             "notches = [{ face = \"bottom\", depth = 25 }]");
  }
  build_three_point_bending(builder);
}

// ASTM C78 and EN 12390-5. A lever shares the jack's load equally, however the beam cracks.
void build_four_point_bending(TestBuilder& builder) {
  builder.need_flat({Face::kBottom, Face::kTop}, "a flat top and bottom");
  const double span = checked_span(builder, Loads::kTwo);
  const double inner = inner_span_of(builder.test, builder.specimen, Loads::kTwo);
  const Vec3 size = builder.specimen.size();
  constexpr double kClearance = 1.1;  // in widths, so that no node is under both strips
  if (const double least = kClearance * beam_strip_width(builder); inner < least)
    throw InputError::at_key("test.inner_span", fmt::format("must be at least {:.3g} mm to part the strips", least));
  add_lever(builder, inner / 2, "twin", -inner / 2, 1);
  add_roller(builder, "left", -span / 2);
  add_roller(builder, "right", span / 2);
  // The strain and stress at the soffit of a slender, elastic beam with no notch.
  const BentBeam beam(builder.specimen, span, inner);
  const double arm = (span - inner) / 2;
  builder.add_gauge("strain", Instrument::kJackTravel, "top",
                    3 * beam.centroid_height() / (arm * (3 * span - 4 * arm)));
  builder.add_gauge("stress_MPa", Instrument::kLoad, "top",
                    6 * arm / (beam.modulus_share() * size.y * size.z * size.z));
  add_mouth_gauge(builder, beam);
  add_web_gauge(builder, shear_spans_of(builder.test, builder.specimen, Loads::kTwo));
}

// Cusatis et al. 2006, section 6. The lever shares the jack's load F between F1 and F2 = F1·c/S.
void build_four_point_shear(TestBuilder& builder) {
  builder.need_flat({Face::kBottom, Face::kTop}, "a flat top and bottom");
  const double span = checked_span(builder, Loads::kTwo);
  const double inner = builder.test.inner_span.value();
  const double ratio = inner / span;
  add_lever(builder, inner / 2, "outer", -span / 2, ratio);
  add_roller(builder, "left", -inner / 2);
  add_roller(builder, "right", span / 2);
  const BentBeam beam(builder.specimen, span, inner);
  builder.add_gauge("strain", Instrument::kJackTravel, "top", 1 / ((1 + ratio) * builder.specimen.size().z));
  builder.add_gauge("stress_MPa", Instrument::kLoad, "top", (1 - ratio) / beam.sheared_area());
  builder.add_gauge("inner_load_N", Instrument::kLoad, "top");
  builder.add_gauge("inner_displacement_mm", Instrument::kMotion, "top");
  builder.add_gauge("outer_displacement_mm", Instrument::kMotion, "outer");
  add_mouth_gauge(builder, beam);
}

BeamSection ligament_of(const BentBeam& beam, const TestRecord& record) {
  return has_reached_peak(record) ? beam.broken(record.displacements) : beam.weakest();
}

template <Loads kLoads>
std::optional<double> flexural_strength(const TestRecord& record) {
  const BentBeam beam = beam_of(record.test, record.specimen, kLoads);
  return record.curve.peak()[kStress] * beam.stress_ratio(ligament_of(beam, record));
}

template <Loads kLoads>
std::optional<double> bending_energy(const TestRecord& record) {
  return energy_per_area(record.curve, ligament_of(beam_of(record.test, record.specimen, kLoads), record).area);
}

template <Loads kLoads>
std::optional<Notice> beam_error(const TestRecord& record) {
  if (record.material.has_bars) return shear_error(record, shear_spans_of(record.test, record.specimen, kLoads));
  return beam_of(record.test, record.specimen, kLoads).is_notched() ? std::nullopt : rupture_error(record);
}

// EN 14651: the stress on the ligament when the mouth has opened by so many µm, or the greatest until then.
template <bool kNeedsFibres, int kMicrometres, StressAt kWhich = StressAt::kOpening>
std::optional<double> residual_strength(const TestRecord& record) {
  const std::optional<double> stress = stress_by_opening(record.curve, kMicrometres / 1000.0, kWhich);
  if (!stress || (kNeedsFibres && !record.material.lists_fibres)) return std::nullopt;
  const BentBeam beam = beam_of(record.test, record.specimen, Loads::kOne);
  return beam.stress_ratio(beam.at_mouth().value_or(beam.weakest())) * *stress;
}

template <bool kNeedsFibres>
std::vector<LabFigure> with_residual_strengths(std::vector<LabFigure> figures) {
  figures.insert(figures.end(),
                 {{"limit_of_proportionality_MPa", residual_strength<kNeedsFibres, 50, StressAt::kGreatest>},
                  {"fR1_MPa", residual_strength<kNeedsFibres, 500>},
                  {"fR2_MPa", residual_strength<kNeedsFibres, 1500>},
                  {"fR3_MPa", residual_strength<kNeedsFibres, 2500>},
                  {"fR4_MPa", residual_strength<kNeedsFibres, 3500>}});
  return figures;
}

template <Loads kLoads, double (BentBeam::*kPerLoad)() const>
std::optional<double> peak_action(const TestRecord& record) {
  return record.curve.peak()[kLoad] * (beam_of(record.test, record.specimen, kLoads).*kPerLoad)();
}

template <Loads kLoads>
std::optional<double> diagonal_crack_shear(const TestRecord& record) {
  const std::optional<double> load = diagonal_crack_load(record.curve);
  return load ? std::optional(*load * beam_of(record.test, record.specimen, kLoads).shear_force()) : std::nullopt;
}

template <Loads kLoads, auto kRule>
auto in_shear_spans(const TestRecord& record) {
  return kRule(record, shear_spans_of(record.test, record.specimen, kLoads));
}

template <Loads kLoads>
TestLikeness bent_likeness(const TestRecord& record) {
  if (record.material.has_bars) return in_shear_spans<kLoads, beam_likeness>(record);
  if (record.material.has_fibres) return {Tested("fibres-in-bending")};
  if (beam_of(record.test, record.specimen, kLoads).is_notched()) return {Tested("tension")};
  return {Tested("rupture"), record.specimen.size().z};
}

template <Loads kLoads>
std::vector<LabFigure> bending_figures() {
  return {{"nominal_strength_MPa", peak_stress},
          {"flexural_strength_MPa", flexural_strength<kLoads>},
          {"fracture_energy_J_per_m2", bending_energy<kLoads>},
          {"shear_force_N", peak_action<kLoads, &BentBeam::shear_force>},
          {"diagonal_crack_shear_N", diagonal_crack_shear<kLoads>},
          {"bending_moment_Nmm", peak_action<kLoads, &BentBeam::bending_moment>},
          kTestedMean,
          kTestedScatter};
}

}  // namespace

std::vector<StandardTest> beam_tests() {
  std::vector<StandardTest> tests = {
      {.name = "en-14651",
       .build = build_en_14651,
       .usual_span = 500,
       .usual_opening = 4,
       .figures = with_residual_strengths</*kNeedsFibres=*/false>({}),
       .likeness = bent_likeness<Loads::kOne>},
      {.name = "three-point-bending",
       .build = build_three_point_bending,
       .figures = with_residual_strengths</*kNeedsFibres=*/true>(bending_figures<Loads::kOne>()),
       .has_failed = in_shear_spans<Loads::kOne, has_failed_diagonally>,
       .strength_doubts = in_shear_spans<Loads::kOne, shear_doubts>,
       .datasheet_error = beam_error<Loads::kOne>,
       .likeness = bent_likeness<Loads::kOne>},
      {.name = "four-point-bending",
       .build = build_four_point_bending,
       .figures = bending_figures<Loads::kTwo>(),
       .has_failed = in_shear_spans<Loads::kTwo, has_failed_diagonally>,
       .strength_doubts = in_shear_spans<Loads::kTwo, shear_doubts>,
       .datasheet_error = beam_error<Loads::kTwo>,
       .likeness = bent_likeness<Loads::kTwo>},
      {.name = "semi-circular-bend",
       .build = build_semi_circular_bend,
       .figures = bending_figures<Loads::kOne>(),
       .likeness = bent_likeness<Loads::kOne>},
      {.name = "four-point-shear",
       .build = build_four_point_shear,
       .needs = {"inner_span", "give c, between the inner load and support, in mm", /*even_with_stages=*/true},
       .figures = {{"shear_strength_MPa", peak_stress}}}};
  const auto span = [](const TestRecord& record) { return std::optional(span_of(record.test, record.specimen)); };
  for (StandardTest& test : tests) {
    test.on_rollers = true;
    test.bears = test.build != build_four_point_shear;  // which has no standard, and keeps its paper's rig
    test.usual_ends = Contact::kSliding;
    test.figures.push_back({"span_mm", span});
  }
  return tests;
}

}  // namespace ldpm
