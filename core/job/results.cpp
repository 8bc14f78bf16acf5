#include "core/job/results.h"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "common/files.h"
#include "common/svg_plot.h"
#include "common/version.h"
#include "core/job/lab_figures.h"
#include "core/output/cell_sizes.h"
#include "core/output/curve_review.h"
#include "core/output/summary.h"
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

Plot load_plot(const std::string& name, std::span<const Row> rows, std::size_t peak_row) {
  const std::vector<double>& peak = rows[peak_row].gauges;
  const bool in_kilonewtons = peak[kLoad] >= 1000;
  const double scale = in_kilonewtons ? 1e-3 : 1;
  const char* unit = in_kilonewtons ? "kN" : "N";
  Plot plot{.title = name,
            .x_label = "Displacement (mm)",
            .y_label = fmt::format("Load ({})", unit),
            .marked_point = peak_row,
            .mark_label = fmt::format("{:.4g} {} ({:.4g} MPa)", scale * peak[kLoad], unit, peak[kStress])};
  for (const Row& row : rows) {
    plot.x.push_back(row.gauges[kDisplacement]);
    plot.y.push_back(scale * row.gauges[kLoad]);
  }
  return plot;
}

}  // namespace

std::vector<std::string> write_results(const std::filesystem::path& folder, const v1::JobSpec& job, const Model& model,
                                       std::span<const Row> rows, const RunFacts& facts) {
  CurveReview review = review_curve(rows, model.settings);
  review.warnings.insert(review.warnings.end(), facts.warnings.begin(), facts.warnings.end());
  for (const std::string& warning : facts.overstress.warnings(model)) review.warnings.push_back(warning);
  const Specimen specimen(model.mesh, model.bodies);
  const std::vector<double>& peak = rows[review.peak_row].gauges;
  Summary summary = {{"format_version", std::uint64_t{1}},
                     {"version", version()},
                     {"name", job.name()},
                     {"peak_load_N", peak[kLoad]},
                     {"peak_stress_MPa", peak[kStress]},
                     {"displacement_at_peak_mm", peak[kDisplacement]},
                     {"strain_at_peak", peak[kStrain]},
                     {"final_load_ratio", peak[kLoad] > 0 ? rows.back().gauges[kLoad] / peak[kLoad] : 1},
                     {"young_modulus_MPa", model.constants.young_modulus},
                     {"poisson_ratio", model.constants.poisson_ratio},
                     {"volume_mm3", specimen.volume()},
                     {"steps", facts.steps},
                     {"mesh_seconds", facts.mesh_seconds},
                     {"solve_seconds", facts.solve_seconds},
                     {"setup_seconds", facts.setup_seconds},
                     {"peak_memory_bytes", peak_memory_bytes()},
                     {"instruction_set", instruction_set()},
                     {"energy_error", review.energy_error},
                     {"kinetic_ratio", review.kinetic_ratio},
                     {"warnings", review.warnings}};
  summary.insert(std::ranges::find(summary, "steps", &Summary::value_type::first), facts.figures.begin(),
                 facts.figures.end());
  const Summary figures = lab_figures(job, specimen, model.loading.gauges, rows, review.peak_row);
  if (!model.bodies.parts.empty()) {
    std::uint64_t elements = 0;
    for (const ElasticPart& part : model.bodies.parts) elements += part.tets.size();
    summary.insert(summary.end() - 1,
                   {{"elastic_elements", elements}, {"condensed_parts", model.regions.condensed_parts()}});
  }
  summary.insert(summary.begin() + 3, figures.begin(), figures.end());
  if (job.material().law() == v1::Material::LAW_GRANULAR_ROCK) write_cell_sizes(folder, model.mesh, summary);
  replace_file(folder / "curve.svg", to_svg(job.test().has_pressure() ? stress_plot(job, rows, review.peak_row)
                                                                      : load_plot(job.name(), rows, review.peak_row)));
  replace_file(folder / "summary.json", to_json(summary));
  return review.warnings;
}

}  // namespace ldpm
