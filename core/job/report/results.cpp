#include "core/job/report/results.h"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "common/files.h"
#include "common/svg_plot.h"
#include "common/version.h"
#include "core/base/summary.h"
#include "core/elements/facets/facet_kernel.h"
#include "core/job/report/lab_figures.h"
#include "core/job/report/result_doubts.h"
#include "core/output/curve_review.h"
#include "ldpm/v1/job.pb.h"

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
Plot stress_plot(const v1::JobSpec& job, std::span<const Row> rows, std::size_t peak_row) {
  const bool hydrostatic = job.test().kind() == v1::Test::KIND_HYDROSTATIC;
  Plot plot{.title = job.name(),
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

}  // namespace

Summary summary_head(const v1::JobSpec& job) {
  return {{"format_version", std::uint64_t{1}}, {"version", version()}, {"name", job.name()}};
}

std::vector<std::string> write_results(const std::filesystem::path& folder, const v1::JobSpec& job, const Model& model,
                                       std::span<const Row> rows, std::span<const double> displacements,
                                       const RunFacts& facts) {
  CurveReview review = review_curve(rows, model.settings, driver_of(model.loading));
  review.warnings.insert(review.warnings.end(), facts.warnings.begin(), facts.warnings.end());
  for (const std::string& warning : facts.overstress.warnings(model.bodies)) review.warnings.push_back(warning);
  const Specimen specimen(model.mesh, model.bodies, &model.bars);
  const std::vector<double>& peak = rows[review.peak_row].gauges;
  const TestRecord record{specimen, model.loading, rows, review.peak_row, displacements};
  Summary figures = lab_figures(job, record);
  if (const auto warning = missing_strength_warning(job, specimen)) review.warnings.push_back(*warning);
  const auto is_strength = [](const auto& figure) { return figure.first.ends_with("_strength_MPa"); };
  if (job.solver().elastic()) std::erase_if(figures, is_strength);
  if (std::ranges::any_of(figures, is_strength)) {
    const auto doubts = strength_warnings(job, record);
    review.warnings.insert(review.warnings.begin(), doubts.begin(), doubts.end());
  }
  // It is the cause of what other warnings the run has.
  const std::vector<std::string> torn = facts.tear_off.warnings();
  review.warnings.insert(review.warnings.begin(), torn.begin(), torn.end());
  const bool has_stress = defines_stress(job, specimen, model.loading);
  const bool turns = is_led_by_a_turn(model.loading);
  if (turns) figures.emplace_back("peak_moment_Nmm", peak[kLoad]);
  Summary summary = summary_head(job);
  summary.insert(summary.end(), figures.begin(), figures.end());
  summary.insert(summary.end(), {{"peak_load_N", peak[kLoad]},
                                 {"peak_stress_MPa", peak[kStress]},
                                 {"displacement_at_peak_mm", peak[kDisplacement]},
                                 {"strain_at_peak", peak[kStrain]},
                                 {"peak_reached", has_reached_peak(job, record)},
                                 {"final_load_ratio", peak[kLoad] > 0 ? rows.back().gauges[kLoad] / peak[kLoad] : 1},
                                 {"young_modulus_MPa", model.constants.young_modulus},
                                 {"poisson_ratio", model.constants.poisson_ratio},
                                 {"volume_mm3", specimen.volume()}});
  if (review.pace_dependent_row)
    summary.emplace_back("pace_dependent_from_mm", rows[*review.pace_dependent_row].gauges[kDisplacement]);
  model.report(folder, summary);
  summary.insert(summary.end(), facts.figures.begin(), facts.figures.end());
  summary.insert(summary.end(), {{"steps", facts.steps},
                                 {"mesh_seconds", facts.mesh_seconds},
                                 {"solve_seconds", facts.solve_seconds},
                                 {"setup_seconds", facts.setup_seconds},
                                 {"peak_memory_bytes", peak_memory_bytes()},
                                 {"instruction_set", instruction_set()},
                                 {"energy_error", review.energy_error},
                                 {"kinetic_ratio", review.kinetic_ratio},
                                 {"warnings", review.warnings}});
  if (!has_stress) std::erase_if(summary, [](const auto& entry) { return entry.first == "peak_stress_MPa"; });
  if (!model.bodies.parts.empty()) {
    std::uint64_t elements = 0;
    for (const ElasticPart& part : model.bodies.parts) elements += part.tets.size();
    summary.insert(summary.end() - 1,
                   {{"elastic_elements", elements}, {"condensed_parts", model.regions.condensed_parts()}});
  }
  Plot plot = job.test().has_pressure() ? stress_plot(job, rows, review.peak_row)
                                        : load_plot(job.name(), rows, review.peak_row, has_stress, turns);
  plot.dashed_from = review.pace_dependent_row;
  replace_file(folder / "curve.svg", to_svg(plot));
  replace_file(folder / "summary.json", to_json(summary));
  return review.warnings;
}

}  // namespace ldpm
