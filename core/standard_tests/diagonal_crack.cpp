#include "core/standard_tests/diagonal_crack.h"

#include <algorithm>

#include "core/standard_tests/datasheet_errors.h"
#include "core/standard_tests/failure.h"

namespace ldpm {
namespace {

// Of the web, mm. It was chosen on the first half of the slender beams of docs/validation/real-members.md.
constexpr double kOpenWeb = 0.5;

bool is_slender(const Specimen& specimen, const std::pair<double, double>& span) {
  constexpr double kSlender = 2;  // in depths. A shorter span carries on as an arch.
  return span.second - span.first >= kSlender * specimen.size().z;
}

bool has_web_steel(const BarMesh& bars, const std::pair<double, double>& span) {
  constexpr double kSteep = 0.5;  // a sine
  return std::ranges::any_of(bars.beams, [&](const Beam& beam) {
    const Vec3& from = bars.position(beam.from);
    return from.x > span.first && from.x < span.second &&
           std::abs(bars.position(beam.to).z - from.z) > kSteep * beam.length;
  });
}

bool has_bare_slender_span(const Specimen& specimen, const ShearSpans& spans) {
  return std::ranges::any_of(spans, [&](const std::pair<double, double>& span) {
    return is_slender(specimen, span) && !has_web_steel(specimen.bars(), span);
  });
}

bool has_gained_since_crack(const Curve& curve) {
  constexpr double kLeastGain = 1.1;
  return curve.peak()[kLoad] >= kLeastGain * diagonal_crack_load(curve).value_or(HUGE_VAL);
}

std::optional<Tested> reinforced_kind(const TestRecord& record, const ShearSpans& spans) {
  // The hinge of a beam that has yielded opens its web too.
  if (record.material.has_yielded && !has_gained_since_crack(record.curve)) return Tested("yielded-beam");
  if (!diagonal_crack_load(record.curve)) return std::nullopt;
  if (has_bare_slender_span(record.specimen, spans))
    return record.material.has_fibres ? Tested("fibre-beam-in-shear") : Tested("slender-beam");
  const auto is_short = [&](const std::pair<double, double>& span) { return !is_slender(record.specimen, span); };
  return std::ranges::any_of(spans, is_short) ? std::optional(Tested("deep-beam")) : std::nullopt;
}

}  // namespace

void add_web_gauge(TestBuilder& builder, const ShearSpans& spans) {
  if (builder.specimen.bars().bars.empty()) return;
  // In depths. Nearer to a load, a crushed top or a wide upright crack would count.
  constexpr double kClearOfLoad = 0.3;
  const double clearance = kClearOfLoad * builder.specimen.size().z;
  builder.add_gauge("web_opening_mm", Instrument::kWebOpening).shear_spans = {
      {spans[0].first, spans[0].second - clearance}, {spans[1].first + clearance, spans[1].second}};
}

std::optional<double> diagonal_crack_load(const Curve& curve) {
  const std::optional<std::size_t> web = curve.find("web_opening_mm");
  if (!web) return std::nullopt;
  double load = 0;
  for (const Row& row : curve.rows) {
    load = std::max(load, row.gauges[kLoad]);
    if (row.gauges[*web] >= kOpenWeb) return load;
  }
  return std::nullopt;
}

bool has_failed_diagonally(const TestRecord& record, const ShearSpans& spans) {
  return diagonal_crack_load(record.curve) && !record.material.has_fibres &&
         has_bare_slender_span(record.specimen, spans);
}

Notices shear_doubts(const TestRecord& record, const ShearSpans& spans) {
  Notices doubts = peak_doubts(record);
  if (!has_failed_diagonally(record, spans) || !has_gained_since_crack(record.curve)) return doubts;
  const double cracking = diagonal_crack_load(record.curve).value_or(0);
  doubts.push_back(
      {"arch-action", "test.until",
       fmt::format("a diagonal crack opened at a load of {:.4g} kN, and the beam then carried {:.0f}% more as an arch. "
                   "In so slender a beam with no stirrups, that peak can be up to twice too high; go by "
                   "diagonal_crack_shear_N, "
                   "or stop there with until = {{ gauge = \"web_opening\", above = {} }}",
                   cracking / 1000, 100 * (record.curve.peak()[kLoad] / cracking - 1), kOpenWeb)});
  return doubts;
}

TestLikeness beam_likeness(const TestRecord& record, const ShearSpans& spans) {
  constexpr double kFullSection = 0.95;
  const TensionSteel steel = tension_steel(record.specimen);
  const Vec3 size = record.specimen.size();
  const double shear_span = std::min(spans[0].second - spans[0].first, spans[1].second - spans[1].first);
  TestLikeness likeness{reinforced_kind(record, spans), steel.effective_depth, shear_span / steel.effective_depth,
                        100 * steel.volume / (size.x * size.y * steel.effective_depth)};
  if (record.specimen.volume() < kFullSection * size.x * size.y * size.z)
    likeness.untested.emplace_back("a section that is no full rectangle");
  if (record.material.has_fibres && likeness.kind != Tested("fibre-beam-in-shear"))
    likeness.untested.emplace_back("fibres");
  return likeness;
}

std::optional<Notice> shear_error(const TestRecord& record, const ShearSpans& spans) {
  constexpr double kDeepestSound = 500;  // mm
  const bool relies_on_fibres = record.material.has_fibres && has_bare_slender_span(record.specimen, spans);
  return relies_on_fibres && record.specimen.size().z > kDeepestSound ? fibre_shear_error() : std::nullopt;
}

}  // namespace ldpm
