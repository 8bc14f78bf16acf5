#include "core/job/results.h"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "common/files.h"
#include "common/svg_plot.h"
#include "common/version.h"
#include "core/elements/facets/facet_kernel.h"
#include "core/output/cracks/crack_files.h"
#include "core/output/cracks/mirrored_crack.h"
#include "core/output/curve_review.h"
#include "core/standard_tests/failure.h"
#include "core/standard_tests/main_columns.h"
#include "core/standard_tests/sustained_tension.h"

namespace ldpm {
namespace {

// getrusage would also count what the parent process had when it started us.
std::uint64_t peak_memory_bytes() {
  std::ifstream status("/proc/self/status");
  std::uint64_t kibibytes = 0;
  for (std::string word; status >> word && word != "VmHWM:";) {
  }
  status >> kibibytes;
  return 1024 * kibibytes;
}

std::size_t driver_of(const Loading& loading) {
  for (const Action& action : loading.stages.back().actions) {
    if (action.gauge) return *action.gauge;
  }
  return kDisplacement;
}

// Under pressure, stress and strain say more than load and displacement.
Plot stress_plot(const CompiledJob& job, std::span<const Row> rows, std::size_t peak_row) {
  const bool hydrostatic = !job.test.kind->has_jack;
  Plot plot{.title = job.name,
            .x_label = hydrostatic ? "Volumetric strain (%)" : "Axial strain (%)",
            .y_label = hydrostatic ? "Pressure (MPa)" : "Deviatoric stress (MPa)",
            .marked_point = peak_row,
            .mark_label = fmt::format("{:.4g} MPa", rows[peak_row].gauges[kStress])};
  for (const Row& row : rows) {
    plot.x.push_back(100 * row.gauges[kStrain]);
    plot.y.push_back(row.gauges[kStress]);
  }
  return plot;
}

Plot load_plot(const std::string& name, std::span<const Row> rows, std::size_t peak_row, bool has_stress, bool turns) {
  const std::vector<double>& peak = rows[peak_row].gauges;
  const bool in_thousands = peak[kLoad] >= 1000;
  const double scale = in_thousands ? 1e-3 : 1;
  const char* unit = turns ? (in_thousands ? "N m" : "N mm") : in_thousands ? "kN" : "N";
  Plot plot{.title = name,
            .x_label = turns ? "Turn (rad)" : "Displacement (mm)",
            .y_label = fmt::format("{} ({})", turns ? "Moment" : "Load", unit),
            .marked_point = peak_row,
            .mark_label = fmt::format("{:.4g} {}", scale * peak[kLoad], unit)};
  if (has_stress) plot.mark_label += fmt::format(" ({:.4g} MPa)", peak[kStress]);
  for (const Row& row : rows) {
    plot.x.push_back(row.gauges[kDisplacement]);
    plot.y.push_back(scale * row.gauges[kLoad]);
  }
  return plot;
}

// Of what the test leaves free to change.
Plot age_plot(const std::string& name, const Curve& curve, bool shows_load) {
  Plot plot{.title = name, .x_label = "Age (days)", .y_label = shows_load ? "Load (kN)" : "Displacement (mm)"};
  for (const Row& row : curve.rows) {
    plot.x.push_back(curve.reading("age_d", row));
    plot.y.push_back(shows_load ? row.gauges[kLoad] / 1000 : row.gauges[kDisplacement]);
  }
  return plot;
}

Plot time_plot(const std::string& name, const Curve& curve, const TimePlot& shown) {
  Plot plot{.title = name, .x_label = "Time (ms)", .y_label = shown.label};
  for (const Row& row : curve.rows) {
    plot.x.push_back(1000 * row.time);
    plot.y.push_back(curve.reading(shown.column, row));
  }
  return plot;
}

// A plain specimen that is crushed has no cracks to tell apart.
Summary write_cracks(const std::filesystem::path& folder, const CompiledJob& job, const TestRecord& record) {
  const bool has_cells = record.specimen.mesh().tessellation != Tessellation::kCarrier;
  const bool is_wanted = !job.bars.empty() || (job.snapshots.enabled && job.test.kind->regime == Regime::kTension);
  // The survey takes rotations to be small.
  if (job.is_elastic || !has_cells || !is_wanted || job.solver.has_finite_rotations) return {};
  const CrackSurvey survey = survey_cracks(record.specimen, record.displacements);
  replace_file(folder / "cracks.csv", crack_table(survey));
  if (!survey.greatest_width) return {};
  replace_file(folder / "cracks.svg", crack_map(survey, record.specimen, job.name));
  if (job.bars.empty()) return {};
  Summary figures = {{"crack_width_max_mm", *survey.greatest_width}};
  if (survey.mean_spacing) append(figures, {{"crack_spacing_mean_mm", *survey.mean_spacing}});
  return figures;
}

MaterialFacts material_facts(const CompiledJob& job, const Summary& figures) {
  const auto tells_of_yield = [](const SummaryEntry& entry) {
    return entry.figure == Figure("yielded_bar_length_mm") && std::get<double>(entry.value) > 0;
  };
  const auto is_dosed = [](const FibreSpec& fibres) { return fibres.dose.volume_fraction > 0; };
  const auto* concrete = std::get_if<ConcreteParameters>(&job.materials[0].law);
  return {job.is_elastic,
          !job.fibres.empty(),
          std::ranges::any_of(job.fibres, is_dosed),
          job.materials[0].crushing_stress,
          concrete != nullptr && concrete->cohesion.characteristic_length > 0,
          !job.bars.empty(),
          job.datasheet,
          std::ranges::any_of(figures, tells_of_yield),
          concrete != nullptr};
}

}  // namespace

Summary summary_head(const CompiledJob& job) {
  return {{"format_version", std::uint64_t{1}}, {"version", version()}, {"name", job.name}};
}

Notices write_results(const std::filesystem::path& folder, const CompiledJob& job, const Model& model,
                      std::span<const Row> rows, std::span<const double> displacements, const RunFacts& facts) {
  CurveReview review = review_curve(rows, model.settings, driver_of(model.loading));
  // A split cylinder falls apart at once, and its standard reads nothing of that fall.
  if (job.test.kind->halves_carry_on)
    std::erase_if(review.notices, [](const Notice& notice) { return notice.code == NoticeCode("pace-dependent"); });
  const Specimen specimen = model.whole_specimen();
  const Loading& loading = model.whole ? model.whole->loading : model.loading;
  const std::vector<double> mirrored = model.whole ? model.whole->displacements(displacements) : std::vector<double>();
  const TestRecord record{job.test,
                          specimen,
                          {loading, rows, review.peak_row},
                          model.whole ? std::span(mirrored) : displacements,
                          material_facts(job, facts.figures)};
  const LabReport lab = lab_report(record);
  Notices notices = facts.tear_off.notices();  // It is the cause of what other warnings the run has.
  for (const Notices& more : {lab.doubts, review.notices, facts.notices, facts.overstress.notices(model.bodies)})
    append(notices, more);
  if (model.whole && job.bars.empty() && has_reached_peak(record))
    append(notices, mirrored_crack_doubts(model.mesh, model.symmetry(), displacements));
  if (job.ageing) append(notices, sustained_tension_doubts(record));
  // A test that ends by holding its load seeks no strength, and has come to rest after its loading.
  if (job.ageing && model.loading.stages.back().duration > 0 && model.loading.stages.back().actions.empty() &&
      !rows.back().collapsed)
    std::erase_if(notices, [](const Notice& notice) {
      return notice.code == NoticeCode("no-peak") || notice.code == NoticeCode("inertia");
    });
  if (lab.why_no_figures) notices.push_back(*lab.why_no_figures);

  const std::vector<double>& peak = record.curve.peak();
  const bool has_stress = defines_stress(job.test, specimen, loading);
  const bool turns = is_led_by_a_turn(loading);
  Summary summary = summary_head(job);
  append(summary, lab.figures);
  if (turns) append(summary, {{"peak_moment_Nmm", peak[kLoad]}});
  append(summary, {{"peak_load_N", peak[kLoad]}});
  if (has_stress) append(summary, {{"peak_stress_MPa", peak[kStress]}});
  append(summary, {{"displacement_at_peak_mm", peak[kDisplacement]},
                   {"strain_at_peak", peak[kStrain]},
                   {"peak_reached", has_reached_peak(record)},
                   {"final_load_ratio", peak[kLoad] > 0 ? rows.back().gauges[kLoad] / peak[kLoad] : 1},
                   {"young_modulus_MPa", model.constants.young_modulus},
                   {"poisson_ratio", model.constants.poisson_ratio},
                   {"volume_mm3", specimen.volume()}});
  if (review.pace_dependent_row)
    append(summary, {{"pace_dependent_from_mm", rows[*review.pace_dependent_row].gauges[kDisplacement]}});
  append(summary, write_cracks(folder, job, record));
  model.report(folder, summary);
  append(summary, facts.figures);
  append(summary, {{"steps", facts.steps},
                   {"mesh_seconds", facts.mesh_seconds},
                   {"solve_seconds", facts.solve_seconds},
                   {"setup_seconds", facts.setup_seconds},
                   {"serial_seconds", facts.serial_seconds},
                   {"peak_memory_bytes", peak_memory_bytes()},
                   {"instruction_set", instruction_set()},
                   {"energy_error", review.energy_error},
                   {"kinetic_ratio", review.kinetic_ratio}});
  if (!model.bodies.parts.empty()) {
    std::uint64_t elements = 0;
    for (const ElasticPart& part : model.bodies.parts) elements += part.tets.size();
    append(summary, {{"elastic_elements", elements}, {"condensed_parts", model.regions.condensed_parts()}});
  }
  append(summary, warning_entries(notices));
  Plot plot = job.test.pressure ? stress_plot(job, rows, review.peak_row)
                                : load_plot(job.name, rows, review.peak_row, has_stress, turns);
  if (const std::size_t last = rows.back().stage; job.ageing && model.loading.stages[last].duration > 0) {
    const Row& first = *std::ranges::find(rows, last, &Row::stage);
    const bool holds_position = first.gauges[kDisplacement] == rows.back().gauges[kDisplacement];
    plot = age_plot(job.name, record.curve, holds_position || model.loading.restraint);
  }
  if (job.test.kind->plot || !model.loading.strikers.empty())
    plot = time_plot(job.name, record.curve,
                     job.test.kind->plot.value_or(TimePlot{"displacement_mm", "Displacement (mm)"}));
  plot.dashed_from = review.pace_dependent_row;
  replace_file(folder / "curve.svg", to_svg(plot));
  replace_file(folder / "summary.json", to_json(summary));
  return notices;
}

}  // namespace ldpm
