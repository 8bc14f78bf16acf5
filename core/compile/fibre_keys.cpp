#include <numbers>

#include "core/compile/tables.h"

namespace ldpm {
namespace {

constexpr double kSteelDensity = 7850;
constexpr double kMostVolumeFraction = 0.15;

double volume_fraction_of(const v1::Fibres& fibres) {
  return fibres.has_dosage() ? fibres.dosage() / fibres.density() : fibres.volume_fraction();
}

// τ0 of steel fibres, in MPa; see docs/fibres.md.
double bond_of(const v1::Fibres& fibres, double concrete_strength) {
  // The constants of hooked fibres are calibrated on half of the EN 14651 series.
  constexpr double kReferenceStrength = 40;  // MPa
  constexpr double kHookedBond = 5.4;        // MPa, in that concrete
  constexpr double kExponent = 0.9;
  // The shares of fibres without hooks are rough, and have been set beside no test.
  constexpr double kStraightShare = 0.5;
  constexpr double kCrimpedShare = 0.75;
  const double share = fibres.ends() == v1::Fibres::ENDS_STRAIGHT  ? kStraightShare
                       : fibres.ends() == v1::Fibres::ENDS_CRIMPED ? kCrimpedShare
                                                                   : 1;
  return std::round(100 * share * kHookedBond * std::pow(concrete_strength / kReferenceStrength, kExponent)) / 100;
}

FibreDose dose_of(const v1::Fibres& given) {
  FibreDose dose{.kind = {given.length(), given.diameter(), given.young_modulus(), given.bond_stress(),
                          given.has_strength() ? given.strength() : HUGE_VAL, given.debonding_energy(),
                          given.slip_hardening(), given.snubbing(), given.rupture_weakening(), given.spalling()},
                 .volume_fraction = volume_fraction_of(given),
                 .orientation = static_cast<FibreDose::Orientation>(given.orientation() - 1),
                 .spread = given.spread() * std::numbers::pi / 180,
                 .is_sawn = given.sawn()};
  if (!given.direction().empty()) dose.direction = normalized(point_of(given.direction()));
  return dose;
}

}  // namespace

void resolve_fibres(v1::JobSpec& job, Notices& notices) {
  constexpr double kShortFibre = 32;  // mm, up to which the rule for the bond was too high in the series that judged it
  double total = 0;
  for (int i = 0; i < job.fibres_size(); ++i) {
    v1::Fibres& fibres = *job.mutable_fibres(i);
    const Keys keys(fibres, entry_key("fibres", i));
    keys.not_both("volume_fraction", "dosage");
    if (!fibres.has_dosage()) keys.need({"volume_fraction"}, "give it, such as 0.01, or a dosage in kg/m3");
    if (!fibres.has_young_modulus()) fibres.set_young_modulus(210e3);
    const bool is_steel = fibres.young_modulus() >= 180e3 && fibres.young_modulus() <= 215e3;
    if (fibres.has_dosage() && is_steel && !fibres.has_density()) fibres.set_density(kSteelDensity);
    if (fibres.has_dosage()) keys.need({"density"}, "a dosage needs it, unless the fibres are of steel");
    if (fibres.length() < 5 * fibres.diameter())
      keys.refuse("diameter", "is over a fifth of the length; both are in mm");
    if (!is_steel) keys.need({"bond_stress"}, "give it in MPa; ends give the bond only of steel fibres");
    if (!keys.has("ends")) keys.need({"bond_stress"}, R"(give it in MPa, or ends = "hooked", "crimped" or "straight")");
    if (!fibres.has_bond_stress() && fibres.length() <= kShortFibre) {
      notices.push_back({"fibre-bond", entry_key("fibres", i) + ".ends",
                         "the bond that follows from the ends has made beams with fibres this short 1.2 to 2 times "
                         "too strong after cracking; give bond_stress, or fit it to your own beams"});
    }
    if (!fibres.has_bond_stress()) fibres.set_bond_stress(bond_of(fibres, cylinder_strength_of(job)));
    if (!fibres.has_snubbing()) fibres.set_snubbing(0.2);
    if (!fibres.has_spalling()) fibres.set_spalling(500);
    fibres.set_debonding_energy(fibres.debonding_energy());
    fibres.set_slip_hardening(fibres.slip_hardening());
    fibres.set_rupture_weakening(fibres.rupture_weakening());
    if (fibres.orientation() == v1::Fibres::ORIENTATION_UNSPECIFIED)
      fibres.set_orientation(v1::Fibres::ORIENTATION_RANDOM);
    if (fibres.orientation() != v1::Fibres::ORIENTATION_RANDOM) {
      keys.need({"direction"}, "give the preferred direction, or the normal of the fibres' plane");
      unit_of(keys, "direction", fibres.direction());
    }
    if (keys.has("region")) region_named(job, keys, "region", fibres.region());
    total += volume_fraction_of(fibres);
    if (total > kMostVolumeFraction)
      keys.refuse(fibres.has_dosage() ? "dosage" : "volume_fraction",
                  "brings the fibres to over 15% of the volume; lower it");
  }
}

std::vector<FibreSpec> compile_fibres(const v1::JobSpec& resolved) {
  std::vector<FibreSpec> kinds;
  for (const v1::Fibres& given : resolved.fibres()) {
    FibreSpec& kind = kinds.emplace_back(FibreSpec{{entry_key("fibres", kinds.size())}, dose_of(given)});
    if (!given.region().empty())
      kind.region = region_named(resolved, Keys(given, kind.key.path), "region", given.region());
  }
  return kinds;
}

}  // namespace ldpm
