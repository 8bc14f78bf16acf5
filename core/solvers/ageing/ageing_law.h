#pragma once

#include <optional>
#include <vector>

#include "core/mechanics/age_step.h"

// How concrete hardens, creeps and shrinks, after the fib Model Code 2010, section 5.1.9. Ages are in days at 20 °C.
namespace ldpm {

enum class Cement { kSlow, kNormal, kRapid };

struct AgeingLaw {
  double strength = 0;  // fcm, MPa
  double modulus = 0;   // E at 28 days, MPa
  Cement cement = Cement::kNormal;
  double modulus_factor = 1;
  double creep_factor = 1;
  double shrinkage_factor = 1;

  // Both are over those of the facets' law.
  double modulus_at(double age) const;
  double strength_at(double age) const;
  double basic_shrinkage(double age) const;
  // Once it is in balance with this humidity.
  double drying_shrinkage(double humidity) const;
  // φ of each Kelvin unit, for a load that is applied at `age`.
  UnitValues basic_creep(double age) const;
  // Likewise, for the mean humidity of the air and the notional size 2·V/A in mm.
  UnitValues drying_creep(double age, double humidity, double size) const;
};

// Younger concrete carries next to nothing.
inline constexpr double kSettingAge = 0.25;

double retardation_time(std::size_t unit);
// The days at 20 °C that one day at this temperature is worth.
double maturing_rate(double celsius);

// J(t, t0) of a sealed specimen, in 1/MPa.
struct MeasuredCompliance {
  double age;
  std::vector<double> days;  // under load
  std::vector<double> values;
};
// Sets the factors of modulus and creep, by least squares of the relative error. Returns the root mean square of that,
// or nothing if no positive factors fit.
std::optional<double> match_compliance(const MeasuredCompliance& measured, AgeingLaw& law);

// The [ageing] table.
struct AgeingSettings {
  AgeingLaw law;
  double age = 28;                  // at the start
  double temperature = 20;          // of the concrete then, and of what is cast later, °C
  double thermal_expansion = 1e-5;  // 1/K
  double conductivity = 1.7;        // W/(m·K)
  double specific_heat = 870;       // J/(kg·K)
  double density = 2400;            // kg/m³
  double hydration_heat = 0;        // of all the cement in the end, J/m³
  double diffusivity = 8.5;         // of wet concrete, mm²/day
  double dry_diffusivity_ratio = 0.3;
  double steps_per_decade = 10;

  struct Region {
    std::optional<double> age;
    bool is_inert = false;
  };
  std::vector<Region> regions;
};

}  // namespace ldpm
