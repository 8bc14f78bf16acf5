#include "core/output/curve_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <system_error>

namespace ldpm {
namespace {

constexpr std::string_view kStandardColumns =
    ",external_work_Nmm,elastic_energy_Nmm,dissipated_energy_Nmm,kinetic_energy_Nmm"
    ",dissipated_normal_Nmm,dissipated_shear_Nmm,friction_and_damping_Nmm,stage";

std::array<double, 8> standard_values(const Row& row) {
  const Energies& energies = row.energies;
  return {energies.external_work,
          energies.stored.total(),
          energies.dissipated(),
          energies.kinetic,
          energies.internal_work.normal - energies.stored.normal,
          energies.internal_work.shear - energies.stored.shear,
          energies.losses,
          static_cast<double>(row.stage + 1)};
}

// Adding zero turns −0 into 0.
std::string cell(double value) { return fmt::format(",{:.9g}", value + 0.0); }

}  // namespace

CurveFile::CurveFile(const std::filesystem::path& path, const std::vector<Gauge>& gauges)
    : file_(path, O_WRONLY | O_CREAT | O_TRUNC) {
  std::string header = "time_s";
  for (std::size_t i = 0; i < gauges.size(); ++i) {
    header += "," + gauges[i].column;
    if (i + 1 == kMainGauges) header += kStandardColumns;
  }
  // These come last, so that no column of an earlier release moves.
  write_line(header + ",internal_normal_Nmm,internal_shear_Nmm");
}

void CurveFile::append(const Row& row) {
  std::string line = cell(row.time).substr(1);
  for (std::size_t i = 0; i < row.gauges.size(); ++i) {
    line += cell(row.gauges[i]);
    if (i + 1 != kMainGauges) continue;
    for (const double value : standard_values(row)) line += cell(value);
  }
  write_line(line + cell(row.energies.internal_work.normal) + cell(row.energies.internal_work.shear));
}

// A full disk must not leave half a row, which would read as a wrong number.
void CurveFile::write_line(const std::string& line) {
  try {
    file_.write(line + "\n");
    length_ += line.size() + 1;
  } catch (const std::system_error&) {
    [[maybe_unused]] const int failed = ::ftruncate(file_.descriptor(), static_cast<off_t>(length_));
    throw;
  }
}

}  // namespace ldpm
