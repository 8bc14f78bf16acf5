#include "core/output/curve_file.h"

#include <fcntl.h>
#include <fmt/core.h>

namespace ldpm {
namespace {

constexpr std::string_view kEnergyColumns =
    ",external_work_Nmm,elastic_energy_Nmm,dissipated_energy_Nmm,kinetic_energy_Nmm";

std::array<double, 4> energy_values(const Energies& energies) {
  return {energies.external_work, energies.stored.total(), energies.dissipated(), energies.kinetic};
}

// Adding zero turns −0 into 0.
std::string cell(double value) { return fmt::format(",{:.9g}", value + 0.0); }

}  // namespace

CurveFile::CurveFile(const std::filesystem::path& path, const std::vector<Gauge>& gauges)
    : file_(path, O_WRONLY | O_CREAT | O_TRUNC) {
  std::string header = "time_s";
  for (std::size_t i = 0; i < gauges.size(); ++i) {
    header += "," + gauges[i].column;
    if (i + 1 == kMainGauges) header += kEnergyColumns;
  }
  file_.write(header + "\n");
}

void CurveFile::append(const Row& row) {
  std::string line = cell(row.time).substr(1);
  for (std::size_t i = 0; i < row.gauges.size(); ++i) {
    line += cell(row.gauges[i]);
    if (i + 1 != kMainGauges) continue;
    for (const double energy : energy_values(row.energies)) line += cell(energy);
  }
  file_.write(line + "\n");
}

}  // namespace ldpm
