#include "core/standard_tests/curve_figures.h"

#include <algorithm>
#include <cmath>

namespace ldpm {

double secant_modulus(std::span<const Row> rows, double stress) {
  const auto above = std::ranges::find_if(rows, [&](const Row& row) { return row.gauges[kStress] >= stress; });
  if (above == rows.begin() || above == rows.end()) return 0;
  const std::vector<double>& low = (above - 1)->gauges;
  const std::vector<double>& high = above->gauges;
  return stress / std::lerp(low[kStrain], high[kStrain], (stress - low[kStress]) / (high[kStress] - low[kStress]));
}

double chord_modulus(std::span<const Row> rows, double stress) {
  constexpr double kShare = 0.3;
  const auto strain_at = [&](double share) { return share * stress / secant_modulus(rows, share * stress); };
  return kShare * stress / (strain_at(2 * kShare) - strain_at(kShare));
}

double energy_per_area(const Curve& curve, double area) {
  return 1000 * curve.rows.back().energies.dissipated() / area;
}

std::optional<double> stress_by_opening(const Curve& curve, double opening, StressAt which) {
  constexpr double kRounding = 1e-6;  // A test that is to end at this opening may stop just short of it.
  const std::optional<std::size_t> cmod = curve.find("cmod_mm");
  if (!cmod) return std::nullopt;
  // A prestress or the weight moves the mouth before the test begins, so the opening counts from its last row.
  std::span<const Row> rows = curve.rows;
  while (rows.size() > 1 && curve.loading.stages[rows[1].stage].is_implied()) rows = rows.subspan(1);
  const double mark = rows.front().gauges[*cmod] + opening;
  const auto past =
      std::ranges::find_if(rows, [&](const Row& row) { return row.gauges[*cmod] >= mark - kRounding * opening; });
  if (past == rows.begin() || past == rows.end()) return std::nullopt;
  const std::vector<double>& low = (past - 1)->gauges;
  double stress =
      std::lerp(low[kStress], past->gauges[kStress], (mark - low[*cmod]) / (past->gauges[*cmod] - low[*cmod]));
  for (auto row = rows.begin(); which == StressAt::kGreatest && row != past; ++row)
    stress = std::max(stress, row->gauges[kStress]);
  return stress;
}

}  // namespace ldpm
