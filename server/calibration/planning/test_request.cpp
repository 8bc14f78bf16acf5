#include "server/calibration/planning/test_request.h"

#include <cmath>

#include "common/text.h"
#include "server/calibration/planning/test_kinds.h"

namespace ldpm {
namespace {

Direction direction_of(const v1::Gauge& gauge) {
  if (gauge.kind() == v1::Gauge::KIND_LATERAL_STRAIN) return Direction::kLateral;
  if (gauge.kind() == v1::Gauge::KIND_VOLUMETRIC_STRAIN) return Direction::kVolumetric;
  if (gauge.kind() != v1::Gauge::KIND_STRAIN) return Direction::kUnsaid;
  const auto along = [&](int axis) {
    if (gauge.direction_size() == 3) return std::abs(gauge.direction(axis));
    return gauge.from_size() == 3 && gauge.to_size() == 3 ? std::abs(gauge.to(axis) - gauge.from(axis)) : 0;
  };
  return along(2) >= along(0) + along(1) ? Direction::kAxial : Direction::kUnsaid;
}

}  // namespace

CurveRequest request_of(const v1::FitTest& test, const std::string& key) {
  const v1::Test& loading = test.job().test();
  const StandardTest& kind = kind_of(loading);
  CurveRequest request{.key = key,
                       .block = test.block(),
                       .range = {test.range().begin(), test.range().end()},
                       .keeps_toe = test.keep_toe(),
                       .is_confined = is_confined(test.job()),
                       .is_hydrostatic = kind.has_cell && !kind.has_jack,
                       .cell_pressure = kind.has_jack ? loading.pressure() : 0};
  for (const v1::Gauge& gauge : loading.gauges())
    request.own_gauges.emplace_back(axis_in(gauge.name(), gauge_unit(gauge, loading))).direction = direction_of(gauge);
  request.name_axes(test.x(), test.y());
  request.x.columns.assign(test.x_column().begin(), test.x_column().end());
  if (!test.y_column().empty()) request.y.columns = {test.y_column()};
  request.x.unit = trimmed(test.x_unit());
  request.y.unit = trimmed(test.y_unit());
  return request;
}

}  // namespace ldpm
