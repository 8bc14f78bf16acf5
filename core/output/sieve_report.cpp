#include "core/output/sieve_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "common/files.h"
#include "common/svg_plot.h"

namespace ldpm {
namespace {

// Evenly spaced over the simulated range, with the measured sieves among them.
std::vector<double> sieve_sizes(const Mesostructure& mesh, const std::optional<Grading>& target) {
  constexpr int kIntervals = 40;
  const double low = target ? target->min_size : mesh.surface_node_diameter / kSurfaceNodeSize;
  const double high = target ? target->max_size : std::max(low, std::ranges::max(mesh.diameters));
  std::vector<double> sizes;
  for (int i = 0; i <= kIntervals; ++i) sizes.push_back(std::lerp(low, high, static_cast<double>(i) / kIntervals));
  for (const Sieve& sieve : target ? target->sieves : std::vector<Sieve>()) {
    if (sieve.size > low && sieve.size < high) sizes.push_back(sieve.size);
  }
  std::ranges::sort(sizes);
  sizes.erase(std::unique(sizes.begin(), sizes.end(), [](double a, double b) { return b - a < 1e-6 * b; }),
              sizes.end());
  return sizes;
}

}  // namespace

double retained_volume(const Mesostructure& mesh, double size) {
  double cubes = 0;
  for (const double diameter : mesh.diameters) cubes += diameter > size ? diameter * diameter * diameter : 0;
  return std::numbers::pi / 6 * cubes;
}

void write_sieve_report(const std::filesystem::path& folder, const std::string& title, const Mesostructure& mesh,
                        const std::optional<Grading>& target) {
  const double whole = target ? target->aggregate_fraction * volume_of(mesh) : retained_volume(mesh, 0);
  Plot plot{.title = title, .x_label = "Sieve size (mm)", .y_label = "Passing (%)", .x = sieve_sizes(mesh, target)};
  plot.legend = {"sampled", "target"};
  std::string csv = target ? "size_mm,sampled_passing,target_passing\n" : "size_mm,sampled_passing\n";
  for (const double size : plot.x) {
    const double passing = whole > 0 ? 1 - retained_volume(mesh, size) / whole : 1;
    plot.y.push_back(100 * passing);
    csv += fmt::format("{:.7g},{:.6f}", size, passing);
    if (target) {
      plot.reference_y.push_back(100 * target_passing(*target, size));
      csv += fmt::format(",{:.6f}", target_passing(*target, size));
    }
    csv += '\n';
  }
  replace_file(folder / "sieve.csv", csv);
  replace_file(folder / "sieve.svg", to_svg(plot));
}

}  // namespace ldpm
