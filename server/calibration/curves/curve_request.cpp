#include "server/calibration/curves/curve_request.h"

#include <algorithm>
#include <map>
#include <string_view>

#include "common/results/columns.h"
#include "common/text.h"

namespace ldpm {

Axis axis_in(const std::string& name, const std::string& unit) {
  Axis axis{lower_case(name), column_name(name, unit)};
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
  const auto own = std::ranges::find(own_gauges, gauge, &Axis::gauge);
  if (own != own_gauges.end() && std::ranges::count(kMainColumns, gauge, [](Column main) { return main->gauge; }) == 0)
    return *own;
  const auto* declared = std::ranges::find(kColumns, gauge, &ColumnKind::gauge);
  if (gauge.empty() || declared == std::end(kColumns))
    return axis_in(gauge, gauge.ends_with("_strain") || gauge.starts_with("imposed_") ? ""
                          : gauge.ends_with("_load")                                  ? "N"
                                                                                      : "mm");
  const Direction triaxial = stress == kTotal ? kTotal : kDeviatoric;
  const std::map<std::string, Direction> directions = {{"strain", is_hydrostatic ? kVolumetric : kAxial},
                                                       {"stress", is_hydrostatic      ? kUnsaid
                                                                  : cell_pressure > 0 ? triaxial
                                                                                      : kAxial},
                                                       {"lateral_strain", kLateral},
                                                       {"pressure", kLateral},
                                                       {"volumetric_strain", kVolumetric},
                                                       {"eps_v", kVolumetric},
                                                       {"eps_a", kAxial},
                                                       {"q", kDeviatoric}};
  Axis axis = axis_in(gauge, std::string(declared->unit));
  axis.column = declared->name;
  if (directions.contains(gauge)) axis.direction = directions.at(gauge);
  return axis;
}

}  // namespace ldpm
