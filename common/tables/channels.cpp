#include "common/tables/channels.h"

#include <algorithm>

#include "common/tables/blocks.h"

namespace ldpm {
namespace {

// English, German, French, Italian and Spanish, as the makers of machines use them.
const Measurand* named_in(const Heading& heading) {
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
  return says_time(heading) ? measurand_of("time_s") : nullptr;
}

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

Channel channel_of(const Heading& heading, const TableUnit* unit) {
  const Measurand* ours = measurand_of(heading.text());
  if (ours != nullptr && (unit == nullptr || factor_for(*ours, *unit) != 0)) return {ours, 9};
  Channel channel{named_in(heading), 4, objection_to(heading)};
  if (unit != nullptr && (channel.measurand == nullptr || factor_for(*channel.measurand, *unit) == 0)) {
    // The unit knows better: Zwick's "Dehnung" in mm is a travel.
    const auto* by_unit = std::ranges::find(kMeasurands, unit->kind, &Measurand::kind);
    channel.rank = channel.measurand != nullptr ? 3 : 2;
    channel.measurand = by_unit == std::end(kMeasurands) ? nullptr : by_unit;
  }
  if (heading.says({"laufzeit", "running", "elapsed", "mean", "average", "avg", "mittel*"})) ++channel.rank;
  if (heading.says({"min", "max", "peak", "lower", "upper", "lateral", "transverse", "radial", "circumf*", "quer*",
                    "confin*", "volum*"})) {
    channel.rank -= 2;
  }
  return channel;
}

}  // namespace ldpm
