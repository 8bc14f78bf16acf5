#include "core/output/curve_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <system_error>
#include "common/results/columns.h"

namespace ldpm {
namespace {

// Calls visit(column, value) for each cell of a row, in order.
template <class Visit>
void for_each_cell(std::span<const Gauge> gauges, const Row& row, const Visit& visit) {
  const auto own = [&](Column column, double value) { visit(column->name, value); };
  const Energies& energies = row.energies;
  own("time_s", row.time);
  for (std::size_t i = 0; i < kMainGauges; ++i) visit(gauges[i].column, row.gauges[i]);
  own("external_work_Nmm", energies.external_work);
  own("elastic_energy_Nmm", energies.stored.total());
  own("dissipated_energy_Nmm", energies.dissipated());
  own("kinetic_energy_Nmm", energies.kinetic);
  own("dissipated_normal_Nmm", energies.internal_work.normal - energies.stored.normal);
  own("dissipated_shear_Nmm", energies.internal_work.shear - energies.stored.shear);
  own("friction_and_damping_Nmm", energies.losses);
  own("stage", static_cast<double>(row.stage + 1));
  for (std::size_t i = kMainGauges; i < gauges.size(); ++i) visit(gauges[i].column, row.gauges[i]);
  // These come last, so that no column of an earlier release moves.
  own("internal_normal_Nmm", energies.internal_work.normal);
  own("internal_shear_Nmm", energies.internal_work.shear);
}

}  // namespace

CurveFile::CurveFile(const std::filesystem::path& path, std::span<const Gauge> gauges)
    : file_(path, O_WRONLY | O_CREAT | O_TRUNC), gauges_(gauges) {
  std::string line;
  const Row any{.gauges = std::vector<double>(gauges.size())};
  for_each_cell(gauges_, any, [&](std::string_view column, double) { line.append(",").append(column); });
  write_line(line.substr(1));
}

void CurveFile::append(const Row& row) {
  std::string line;
  // Adding zero turns −0 into 0.
  for_each_cell(gauges_, row, [&](std::string_view, double value) { line += fmt::format(",{:.9g}", value + 0.0); });
  write_line(line.substr(1));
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
