#include "core/solvers/ageing/ageing_law.h"

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>
#include <numbers>

namespace ldpm {
namespace {

struct CementConstants {
  double age_exponent;
  double hardening;  // s
  double basic_shrinkage;
  double drying_first;
  double drying_second;
};

CementConstants constants_of(Cement cement) {
  constexpr std::array<CementConstants, 3> kConstants = {
      {{-1, 0.38, 800, 3, 0.013}, {0, 0.25, 700, 4, 0.012}, {1, 0.20, 600, 6, 0.012}}};
  return kConstants.at(static_cast<std::size_t>(cement));
}

// βcc.
double hardness(const AgeingLaw& law, double age) {
  constexpr double kHighStrength = 60;  // MPa
  const double rate = constants_of(law.strength > kHighStrength ? Cement::kRapid : law.cement).hardening;
  return std::exp(rate * (1 - std::sqrt(28 / std::max(age, kSettingAge))));
}

double adjusted_age(const AgeingLaw& law, double age) {
  return std::max(
      0.5, age * std::pow(1 + 9 / (2 + std::pow(std::max(0.0, age), 1.2)), constants_of(law.cement).age_exponent));
}

}  // namespace

double retardation_time(std::size_t unit) { return kQuickestCreep * std::pow(10.0, unit); }

double maturing_rate(double celsius) { return std::exp(4000 / 293.0 - 4000 / (273 + celsius)); }

double AgeingLaw::modulus_at(double age) const {
  constexpr double kUnset = 0.01;
  const double set = std::pow(std::clamp(age / kSettingAge, 0.0, 1.0), 4);
  return modulus_factor * std::max(kUnset, set * std::sqrt(hardness(*this, age)));
}

// The tensile strength of Eurocode 2, Eq. 3.4. It is the compressive one too until 28 days, and then below that.
double AgeingLaw::strength_at(double age) const {
  const double share = hardness(*this, age);
  return share < 1 ? share : std::pow(share, 2.0 / 3);
}

double AgeingLaw::basic_shrinkage(double age) const {
  return -1e-6 * shrinkage_factor * constants_of(cement).basic_shrinkage * std::pow(strength / (60 + strength), 2.5) *
         -std::expm1(-0.2 * std::sqrt(std::max(0.0, age)));
}

double AgeingLaw::drying_shrinkage(double humidity) const {
  const CementConstants own = constants_of(cement);
  return -1.55e-6 * shrinkage_factor * (1 - humidity * humidity * humidity) * (220 + 110 * own.drying_first) *
         std::exp(-own.drying_second * strength);
}

// ln(1 + d/τ0) is the integral of exp(−τ0/τ)·(1 − exp(−d/τ)) over ln τ, which the trapezoidal rule gives within 0.05.
UnitValues AgeingLaw::basic_creep(double age) const {
  const double onset = 1 / std::pow(30 / adjusted_age(*this, age) + 0.035, 2);
  const double per_decade = creep_factor * 1.8 / std::pow(strength, 0.7) * std::numbers::ln10;
  UnitValues units;
  for (std::size_t unit = 0; unit < kCreepUnits; ++unit)
    units[unit] = static_cast<float>(per_decade * std::exp(-onset / retardation_time(unit)));
  units[0] += static_cast<float>(per_decade * std::exp(-10 * onset / kQuickestCreep));
  return units;
}

// A unit takes what the curve gains over the decade in which that unit rises.
UnitValues AgeingLaw::drying_creep(double age, double humidity, double size) const {
  constexpr double kMeanDelay = 0.5615;  // exp(−γ): of a unit, in the logarithm, over its retardation time
  const double loaded = adjusted_age(*this, age);
  const double softness = std::sqrt(35 / strength);
  const double half_time = std::min(1.5 * size + 250 * softness, 1500 * softness);
  const double last = creep_factor * 412 / std::pow(strength, 1.4) * (1 - humidity) / std::cbrt(size / 1000) /
                      (0.1 + std::pow(loaded, 0.2));
  const double exponent = 1 / (2.3 + 3.5 / std::sqrt(loaded));
  UnitValues units;
  double reached = 0;
  for (std::size_t unit = 0; unit < kCreepUnits; ++unit) {
    const double days = kMeanDelay * std::sqrt(10) * retardation_time(unit);
    const double creep = last * std::pow(days / (half_time + days), exponent);
    units[unit] = static_cast<float>(creep - std::exchange(reached, creep));
  }
  return units;
}

std::optional<double> match_compliance(const MeasuredCompliance& measured, AgeingLaw& law) {
  law.modulus_factor = law.creep_factor = 1;
  const UnitValues units = law.basic_creep(measured.age);
  Eigen::MatrixX2d shares(measured.days.size(), 2);
  for (int i = 0; i < shares.rows(); ++i) {
    double creep = 0;
    for (std::size_t unit = 0; unit < kCreepUnits; ++unit)
      creep -= units[unit] * std::expm1(-measured.days[i] / retardation_time(unit));
    shares.row(i) = Eigen::RowVector2d(1 / law.modulus_at(measured.age), creep) / (law.modulus * measured.values[i]);
  }
  const Eigen::VectorXd ones = Eigen::VectorXd::Ones(shares.rows());
  const Eigen::Vector2d factors = (shares.transpose() * shares).ldlt().solve(shares.transpose() * ones);
  if (!(factors.minCoeff() > 0)) return std::nullopt;
  law.modulus_factor = 1 / factors[0];
  law.creep_factor = factors[1];
  return (shares * factors - ones).norm() / ones.norm();
}

}  // namespace ldpm
