#include "server/calibration/curves/curve_request.h"

#include <algorithm>
#include <string_view>

#include "common/text.h"

namespace ldpm {
namespace {

Axis directed(Axis axis, Direction direction) {
  axis.direction = direction;
  return axis;
}

}  // namespace

Axis axis_in(const std::string& name, const std::string& unit) {
  Axis axis{lower_case(name), unit.empty() ? name : name + "_" + unit};
  const TableUnit* known = find_unit(unit.empty() ? "mm/mm" : unit);
  for (const Measurand& measurand : kMeasurands) {
    if (known == nullptr || factor_for(measurand, *known) == 0) continue;
    if (axis.measurand == nullptr || axis.column == measurand.key) axis.measurand = &measurand;
    axis.unit = factor_for(measurand, *known);
  }
  return axis;
}

void CurveRequest::name_axes(const std::string& typed_x, const std::string& typed_y) {
  const auto gauge_of = [&](const std::string& typed) -> std::string {
    std::string name = lower_case(trimmed(typed));
    for (const Axis& own : own_gauges) {
      if (name == own.gauge || name == lower_case(own.column)) return own.gauge;
    }
    for (const std::string_view unit : {"_mm", "_n", "_mpa"}) {
      if (name.ends_with(unit)) name.resize(name.size() - unit.size());
    }
    if (cell_pressure > 0 && (name == "deviator" || name == "total_stress")) {
      stress = name == "deviator" ? Direction::kDeviatoric : Direction::kTotal;
      return "stress";
    }
    return name == "deflection" ? "displacement" : name == "force" ? "load" : name;
  };
  x.gauge = gauge_of(typed_x);
  y.gauge = gauge_of(typed_y);
}

Axis CurveRequest::axis(const std::string& gauge) const {
  using enum Direction;
  const Direction triaxial = stress == kTotal ? kTotal : kDeviatoric;
  if (gauge == "displacement") return axis_in(gauge, "mm");
  if (gauge == "load") return axis_in(gauge, "N");
  if (gauge == "strain") return directed(axis_in(gauge, ""), is_hydrostatic ? kVolumetric : kAxial);
  if (gauge == "stress")
    return directed(axis_in(gauge, "MPa"), is_hydrostatic ? kUnsaid : cell_pressure > 0 ? triaxial : kAxial);
  if (const auto own = std::ranges::find(own_gauges, gauge, &Axis::gauge); own != own_gauges.end()) return *own;
  // The standard tests' own; see docs/results.md.
  if (gauge == "x_strain") return {gauge, "x_strain_mm", measurand_of("strain")};
  if (gauge == "lateral_strain") return directed(axis_in(gauge, ""), kLateral);
  if (gauge == "volumetric_strain" || gauge == "eps_v") return directed(axis_in(gauge, ""), kVolumetric);
  if (gauge == "eps_a") return directed(axis_in(gauge, ""), kAxial);
  if (gauge.ends_with("_strain") || gauge.starts_with("imposed_")) return axis_in(gauge, "");
  if (gauge == "q") return directed(axis_in(gauge, "MPa"), kDeviatoric);
  if (gauge == "pressure") return directed(axis_in(gauge, "MPa"), kLateral);
  return axis_in(gauge, gauge == "p" ? "MPa" : gauge.ends_with("_load") ? "N" : "mm");
}

}  // namespace ldpm
