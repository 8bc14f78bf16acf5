#include "core/output/cell_sizes.h"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <numeric>

#include "common/files.h"
#include "core/geometry/cells/tessellation.h"

namespace ldpm {

void write_cell_sizes(const std::filesystem::path& folder, const Mesostructure& mesh, Summary& summary) {
  constexpr int kIntervals = 50;
  const std::vector<Cell> cells = cells_of(mesh);
  std::vector<double> volumes;
  for (std::size_t node = 0; node < cells.size(); ++node) {
    if (mesh.diameters[node] > 0) volumes.push_back(cells[node].volume);
  }
  if (volumes.empty()) return;
  std::ranges::sort(volumes);
  std::vector<double> diameters;
  for (const double volume : volumes) diameters.push_back(std::cbrt(6 * volume / std::numbers::pi));
  std::partial_sum(volumes.begin(), volumes.end(), volumes.begin());

  const auto count = static_cast<double>(diameters.size());
  std::string table = "diameter_mm,count_passing,volume_passing\n";
  for (int i = 0; i <= kIntervals; ++i) {
    const double diameter = std::lerp(diameters.front(), diameters.back(), static_cast<double>(i) / kIntervals);
    const auto passing = std::ranges::upper_bound(diameters, diameter) - diameters.begin();
    table += fmt::format("{:.6g},{:.6g},{:.6g}\n", diameter, static_cast<double>(passing) / count,
                         volumes[passing - 1] / volumes.back());
  }
  replace_file(folder / "cell-sizes.csv", table);
  append(summary, {{"cell_diameter_mean_mm", std::accumulate(diameters.begin(), diameters.end(), 0.0) / count}});
  append(summary, {{"cell_diameter_min_mm", diameters.front()}});
  append(summary, {{"cell_diameter_max_mm", diameters.back()}});
}

}  // namespace ldpm
