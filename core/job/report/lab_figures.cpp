#include "core/job/report/lab_figures.h"

#include <fmt/format.h>
#include <algorithm>

#include "core/job/report/result_doubts.h"
#include "core/job/report/triaxial_yield.h"
#include "core/loading/standard_tests/bent_beam.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {
namespace {

// Stress over strain where the curve first reaches `stress`.
double secant_modulus(std::span<const Row> rows, double stress) {
  const auto above = std::ranges::find_if(rows, [&](const Row& row) { return row.gauges[kStress] >= stress; });
  if (above == rows.begin() || above == rows.end()) return 0;
  const std::vector<double>& low = (above - 1)->gauges;
  const std::vector<double>& high = above->gauges;
  return stress / std::lerp(low[kStrain], high[kStrain], (stress - low[kStress]) / (high[kStress] - low[kStress]));
}

// The slope between 30% and 60% of `stress`, which leaves out the toe where a rock's fissures close.
double chord_modulus(std::span<const Row> rows, double stress) {
  const auto strain_at = [&](double share) { return share * stress / secant_modulus(rows, share * stress); };
  return 0.3 * stress / (strain_at(0.6) - strain_at(0.3));
}

// EN 14651, as far as the mouth has opened.
Summary residual_strengths(const v1::Test& test, const TestRecord& record) {
  const std::vector<Gauge>& gauges = record.loading.gauges;
  const std::span<const Row> rows = record.rows;
  const std::size_t cmod = std::ranges::find(gauges, "cmod_mm", &Gauge::column) - gauges.begin();
  if (cmod == gauges.size()) return {};
  const BentBeam beam(test, record.specimen);
  const double factor = beam.stress_ratio(beam.at_mouth().value_or(beam.weakest()));
  double zero = 0;  // A prestress closes the mouth before the test begins.
  for (const Row& row : rows) {
    if (record.loading.stages[row.stage].role == Stage::Role::kPrestress) zero = row.gauges[cmod];
  }
  Summary figures;
  for (const double mark : {0.05, 0.5, 1.5, 2.5, 3.5}) {
    const double opening = zero + mark;
    const auto past =
        std::ranges::find_if(rows, [&](const Row& row) { return row.gauges[cmod] >= opening * (1 - 1e-6); });
    if (past == rows.begin() || past == rows.end()) break;
    const std::vector<double>& low = (past - 1)->gauges;
    double stress =
        std::lerp(low[kStress], past->gauges[kStress], (opening - low[cmod]) / (past->gauges[cmod] - low[cmod]));
    for (auto row = rows.begin(); figures.empty() && row != past; ++row)
      stress = std::max(stress, row->gauges[kStress]);
    figures.emplace_back(figures.empty() ? "limit_of_proportionality_MPa" : fmt::format("fR{}_MPa", figures.size()),
                         factor * stress);
  }
  return figures;
}

// Those beside the strength.
Summary other_figures(const v1::JobSpec& job, const TestRecord& record, double strength) {
  const Specimen& specimen = record.specimen;
  const std::span<const Row> rows = record.rows;
  const double secant = secant_modulus(rows, 0.4 * strength);
  const double before_collapse = std::min(strength, job.material().compressive_yield_stress());
  const auto per_area = [&](double area) { return 1000 * rows.back().energies.dissipated() / area; };
  switch (job.test().kind()) {
    case v1::Test::KIND_COMPRESSION:
      return {{"secant_modulus_MPa", secant}};
    case v1::Test::KIND_TENSION:
      return {{"fracture_energy_J_per_m2", per_area(axial_section(job.test(), specimen))}};
    case v1::Test::KIND_UNIAXIAL_STRAIN:
      return {{"constrained_modulus_MPa", chord_modulus(rows, before_collapse)}};
    case v1::Test::KIND_HYDROSTATIC:
      return {{"bulk_modulus_MPa", chord_modulus(rows, before_collapse)}};
    case v1::Test::KIND_TRIAXIAL: {
      Summary figures = {{"secant_modulus_MPa", secant}};
      for (const auto& figure : yield_figures(record.loading, rows)) figures.push_back(figure);
      return figures;
    }
    case v1::Test::KIND_EN_14651:
    case v1::Test::KIND_FOUR_POINT_SHEAR:
      return {{"span_mm", span_of(job.test(), specimen)}};
    case v1::Test::KIND_THREE_POINT_BENDING:
    case v1::Test::KIND_FOUR_POINT_BENDING:
    case v1::Test::KIND_SEMI_CIRCULAR_BEND: {
      const BentBeam beam(job.test(), specimen);
      const BeamSection ligament = has_reached_peak(job, record) ? beam.broken(record.displacements) : beam.weakest();
      return {{"flexural_strength_MPa", strength * beam.stress_ratio(ligament)},
              {"fracture_energy_J_per_m2", per_area(ligament.area)},
              {"span_mm", span_of(job.test(), specimen)}};
    }
    default:
      return {};
  }
}

}  // namespace

Summary lab_figures(const v1::JobSpec& job, const TestRecord& record) {
  const std::vector<double>& peak = record.rows[record.peak_row].gauges;
  if (peak[kLoad] <= 0 || jack_use(job.test()) == JackUse::kIdle || missing_strength_warning(job, record.specimen))
    return {};
  Summary figures = other_figures(job, record, peak[kStress]);
  if (const char* name = standard_test(job.test()).strength) figures.emplace(figures.begin(), name, peak[kStress]);
  const v1::Test::Kind kind = job.test().kind();
  if (kind == v1::Test::KIND_EN_14651 || (kind == v1::Test::KIND_THREE_POINT_BENDING && !job.fibres().empty())) {
    const Summary residual = residual_strengths(job.test(), record);
    figures.insert(figures.end() - 1, residual.begin(), residual.end());
  }
  return figures;
}

}  // namespace ldpm
