#include "server/calibration/curves/candidates.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/text.h"

namespace ldpm {
namespace {

// Unless none would be left.
template <class Test>
void prefer(Columns& columns, Test test) {
  if (std::ranges::any_of(columns, test)) std::erase_if(columns, [&](std::size_t i) { return !test(i); });
}

// Hoop strain is no axial strain, and the pressure of the cell is no axial stress.
void keep_direction(Direction wanted, const Readings& readings, Columns& columns) {
  using enum Direction;
  if (wanted == kUnsaid) return;
  const auto of = [&](std::size_t i) { return readings.columns[i].channel.direction; };
  const auto is_along = [](Direction direction) { return direction != kLateral && direction != kVolumetric; };
  std::erase_if(columns, [&](std::size_t i) {
    if (wanted == kTotal && of(i) == kDeviatoric) return true;
    return of(i) != kUnsaid && of(i) != wanted && !(is_along(wanted) && is_along(of(i)));
  });
  if (wanted != kAxial) prefer(columns, [&](std::size_t i) { return of(i) == wanted; });
}

const Axis* own_gauge_in(const Heading& heading, const CurveRequest& request) {
  const auto found = std::ranges::find_if(request.own_gauges,
                                          [&](const Axis& own) { return !own.is_main() && bears_name(heading, own); });
  return found == request.own_gauges.end() ? nullptr : &*found;
}

// Of the main gauges in `names`, the one that the user's own unit or column points to; empty if they point to none.
std::string gauge_meant(const AxisKeys& keys, std::initializer_list<const char*> names, const std::string& usual,
                        const Readings& readings, const CurveRequest& request) {
  const std::optional<std::size_t> named =
      keys.columns.empty() ? std::nullopt : column_named(readings.headings, keys.columns[0]);
  const auto can_be = [&](const std::string& name) {
    const Measurand* measurand = request.axis(name).measurand;
    if (!keys.unit.empty()) return factor_of_typed(keys.unit, measurand).has_value();
    return !named || readings.columns[*named].factor(*measurand) != 0;
  };
  for (const char* name : names) {
    const Channel channel = named ? readings.columns[*named].channel : Channel();
    if (channel.is_named && channel.measurand == request.axis(name).measurand && can_be(name)) return name;
  }
  const auto* other = std::ranges::find_if(names, can_be);
  return can_be(usual) || other == names.end() ? usual : *other;
}

// A column in µm that is called a strain is either.
void refuse_strain_in_microns(const Readings& readings, std::size_t column, const std::string& file,
                              const CurveRequest& request) {
  if (readings.columns[column].unit.base != find_unit("µm") || !readings.headings[column].says({"strain"})) return;
  const std::string x = request.key_of(request.x);
  throw AmbiguousInput(
      InputError::in_file(file, 0,
                          readings.label(column) + " may be a strain or a displacement; say which with x, and give "
                                                   "a strain its x_column and x_unit"),
      {{"a strain in µm/m",
        {{x, toml_text("strain")},
         {x + "_column", fmt::format("[\"{}\"]", column + 1)},
         {x + "_unit", toml_text("µm/m")}}},
       {"a displacement in µm", {{x, toml_text("displacement")}}}});
}

}  // namespace

bool bears_name(const Heading& heading, const Axis& axis) {
  std::string text = lower_case(heading.text());
  if (text == lower_case(axis.column)) return true;
  text = std::string(trimmed(text.substr(0, text.find_first_of("(["))));
  std::ranges::replace(text, ' ', '_');
  const std::size_t last = text.rfind('_');
  const bool ends_in_unit =
      last != std::string::npos && heading.unit() != nullptr && find_unit(text.substr(last + 1)) == heading.unit();
  return text == axis.gauge || (ends_in_unit && text.substr(0, last) == axis.gauge);
}

Columns candidates_for(const Axis& axis, const Readings& readings, const CurveRequest& request) {
  Columns columns = readings.all();
  std::erase_if(columns, [&](std::size_t i) { return axis.is_main() || !bears_name(readings.headings[i], axis); });
  if (!columns.empty() || axis.measurand == nullptr) return columns;
  columns = readings.of(*axis.measurand);
  if (columns.empty() && axis.gauge == "cmod") columns = readings.of(*measurand_of("displacement_mm"));
  keep_direction(axis.direction, readings, columns);
  prefer(columns, [&](std::size_t i) { return readings.columns[i].span > 0; });
  prefer(columns, [&](std::size_t i) { return own_gauge_in(readings.headings[i], request) == nullptr; });
  return columns;
}

void settle_axes(const Readings& readings, const std::string& file, CurveRequest& request) {
  const auto has = [&](const char* gauge) { return !candidates_for(request.axis(gauge), readings, request).empty(); };
  if (request.y.gauge.empty()) {
    const bool is_stress = has("stress") && (!has("load") || request.is_confined || request.x.gauge == "strain");
    request.y.gauge = gauge_meant(request.y, {"load", "stress"}, is_stress ? "stress" : "load", readings, request);
  }
  if (!request.x.gauge.empty()) return;
  const bool is_strain = has("strain") && (!has("displacement") || request.is_confined);
  const char* usual = !readings.of(*measurand_of("cmod_mm")).empty() ? "cmod" : is_strain ? "strain" : "displacement";
  request.x.gauge = gauge_meant(request.x, {"displacement", "strain", "cmod"}, usual, readings, request);
  const Columns columns = request.x.columns.empty()
                              ? readings.likeliest(candidates_for(request.axis(request.x.gauge), readings, request))
                              : Columns{readings.named(request.x.columns[0], file)};
  if (columns.size() != 1) return;
  if (const Axis* own = own_gauge_in(readings.headings[columns[0]], request)) {
    request.x.gauge = own->gauge;
  } else if (request.x.unit.empty()) {
    refuse_strain_in_microns(readings, columns[0], file, request);
  }
}

}  // namespace ldpm
