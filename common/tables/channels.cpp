#include "common/tables/channels.h"

#include <algorithm>
#include <array>

#include "common/tables/blocks.h"
#include "common/text.h"

namespace ldpm {
namespace {

// Ranks, by what marks a column as its measurand's.
constexpr int kOurOwnHeading = 9;
constexpr int kWords = 4;
constexpr int kUnitAgainstWords = 3;
constexpr int kUnitAlone = 2;
constexpr int kSideline = -2;

std::string_view objection_to(const Heading& heading) {
  if (heading.says({"soll*", "*sollwert", "set", "setpoint", "sp", "command*", "cmd", "target", "demand", "reference",
                    "ref", "consigne", "consigna", "vorgabe*"})) {
    return "a set point";
  }
  if (heading.says({"date", "datum", "fecha", "tageszeit", "uhrzeit", "timestamp", "zeitstempel", "clock", "day"})) {
    return "a date or a time of day";
  }
  if (heading.says({"rate", "speed", "velocity", "*geschwindigkeit", "vitesse", "velocit*"})) return "a rate";
  if (heading.says({"error", "fehler", "*abweichung", "limit", "std", "sd", "modul*"})) return "a derived value";
  return "";
}

bool says_difference(const Heading& heading) {
  std::string text = lower_case(heading.text());
  std::erase_if(text, [](char c) { return c == ' ' || c == '_'; });
  const auto has = [&](const char* part) { return text.find(part) != std::string::npos; };
  return heading.says({"deviat*", "déviat*", "desviador*", "dev", "diff*", "q"}) ||
         std::ranges::any_of(std::array{"1-σ3", "1−σ3", "1-s3", "1-sig"}, has);
}

Direction direction_of(const Heading& heading, const Measurand* measurand) {
  const bool is_stress = measurand == measurand_of("stress_MPa");
  const bool is_strain = measurand == measurand_of("strain");
  if (is_stress && says_difference(heading)) return Direction::kDeviatoric;
  if (heading.says({"volum*"}) || (is_strain && heading.says({"vol", "εv"}))) return Direction::kVolumetric;
  if (heading.says({"lateral*", "latéral*", "transv*", "trasvers*", "radial*", "circumf*", "circonf*", "circunf*",
                    "hoop", "quer*", "umfang*", "confin*"}) ||
      (is_strain && heading.says({"horiz*", "orizz*", "tangential*", "diametr*", "lat", "circ", "trans", "ring*"})) ||
      (is_stress && heading.says({"cell", "zell*", "minor"}) && !heading.says({"load"}))) {
    return Direction::kLateral;
  }
  if (is_stress && heading.says({"total*", "gesamt*"})) return Direction::kTotal;
  const bool is_axial = heading.says({"axial*", "assial*", "vertic*", "vertikal*", "longitud*", "längs*", "major"});
  return is_axial || (is_stress && heading.says({"sigma*", "σ*"})) ? Direction::kAxial : Direction::kUnsaid;
}

Edge edge_of(const Heading& heading) {
  // The "min" of "Time (min)" is a unit.
  if (says_time(heading)) return Edge::kNone;
  if (heading.says({"min", "minim*", "lower", "lowest", "low", "lo", "untere*", "inferior*", "inférieur*"}))
    return Edge::kLower;
  return heading.says({"max", "maxim*", "upper", "highest", "high", "hi", "obere*", "superior*", "supérieur*"})
             ? Edge::kUpper
             : Edge::kNone;
}

}  // namespace

const Measurand* measurand_of(std::string_view key) {
  const auto* found = std::ranges::find(kMeasurands, key, &Measurand::key);
  return found == std::end(kMeasurands) ? nullptr : found;
}

double factor_for(const Measurand& measurand, const TableUnit& unit) {
  constexpr double kNewtonsPerGram = 9.80665e-3;
  if (unit.kind == measurand.kind) return unit.factor;
  if (unit.kind == TableUnit::kPercent && measurand.kind == TableUnit::kStrain) return unit.factor;
  return unit.kind == TableUnit::kMass && measurand.kind == TableUnit::kForce ? unit.factor * kNewtonsPerGram : 0;
}

// English, German, French, Italian and Spanish, as the makers of machines use them.
const Measurand* measurand_named_in(const Heading& heading) {
  if (heading.says({"cmod", "cod", "mouth", "rissöffnung", "*aufweitung"})) return measurand_of("cmod_mm");
  if (heading.says({"displ*", "disp", "defl*", "extension", "elongation", "stroke", "travel", "position", "crosshead",
                    "*weg", "traverse*", "durchbiegung", "verschiebung", "verformung", "*placement", "course",
                    "spostamento", "corsa", "desplazamiento"})) {
    return measurand_of("displacement_mm");
  }
  if (heading.says({"strain", "*dehnung", "stauchung", "deforma*", "déformation"})) return measurand_of("strain");
  if (heading.says({"stress", "*spannung", "contrainte", "sforzo", "tensione", "esfuerzo"})) {
    return measurand_of("stress_MPa");
  }
  if (heading.says({"load", "force", "*kraft", "last", "charge", "carico", "forza", "carga", "fuerza"})) {
    return measurand_of("load_N");
  }
  if (heading.says({"eps", "epsilon", "ε*"})) return measurand_of("strain");
  if (heading.says({"deviator*", "sigma*", "σ*"})) return measurand_of("stress_MPa");
  return says_time(heading) ? measurand_of("time_s") : nullptr;
}

Channel channel_of(const Heading& heading, const TableUnit* unit) {
  const Measurand* ours = measurand_of(heading.text());
  if (ours != nullptr && (unit == nullptr || factor_for(*ours, *unit) != 0)) return {ours, kOurOwnHeading, "", true};
  Channel channel{measurand_named_in(heading), kWords, objection_to(heading)};
  channel.is_named = channel.measurand != nullptr;
  if (unit != nullptr && (!channel.is_named || factor_for(*channel.measurand, *unit) == 0)) {
    // The unit knows better: Zwick's "Dehnung" in mm is a travel.
    const auto* by_unit = std::ranges::find(kMeasurands, unit->kind, &Measurand::kind);
    channel.rank = channel.is_named ? kUnitAgainstWords : kUnitAlone;
    channel.is_named = false;
    channel.measurand = by_unit == std::end(kMeasurands) ? nullptr : by_unit;
  }
  channel.direction = direction_of(heading, channel.measurand);
  channel.edge = edge_of(heading);
  if (heading.says({"laufzeit", "running", "elapsed", "mean", "average", "avg", "mittel*"})) ++channel.rank;
  if (channel.edge != Edge::kNone || heading.says({"peak"}) || channel.direction == Direction::kLateral ||
      channel.direction == Direction::kVolumetric) {
    channel.rank += kSideline;
  }
  return channel;
}

bool says_travel(const Heading& heading) {
  // Instron's "extension" and Zwick's "Dehnung" in mm are those of the crosshead.
  return heading.says({"displ*",  "disp",        "defl*",        "extension",      "stroke",   "travel",
                       "pos",     "position",    "cross*",       "xhead",          "actuator", "piston",
                       "ram",     "jack",        "platen",       "machine",        "*weg",     "hub",
                       "kolben*", "travers*",    "durchbiegung", "verschiebung",   "dehnung",  "*placement",
                       "course",  "spostamento", "corsa",        "desplazamiento", "carrera"});
}

}  // namespace ldpm
