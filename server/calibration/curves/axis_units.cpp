#include "server/calibration/curves/axis_units.h"

#include <fmt/format.h>

#include "common/text.h"

namespace ldpm {
namespace {

constexpr double kImpossibleStrain = 0.5;

double typed_factor(const AxisKeys& keys, const CurveRequest& request, const Axis& axis) {
  if (const std::optional<double> factor = factor_of_typed(keys.unit, axis.measurand)) return *factor / axis.unit;
  if (axis.column.ends_with("_" + keys.unit)) return 1;
  const std::string remedy = axis.measurand != nullptr
                                 ? fmt::format("give one such as \"{0}\" or \"0.01 {0}\"", axis.measurand->unit)
                                 : fmt::format("give the number that turns the file's values into {}", axis.column);
  throw InputError::at_key(request.key_of(keys, "_unit"), fmt::format("is no unit of {}; {}", axis.gauge, remedy));
}

// The units between which a column's heading does not decide; none if it does.
std::vector<std::string> rival_units(const ReadColumn& column, const Measurand& measurand) {
  const ColumnUnit& unit = column.unit;
  if (unit.rival_multiplier) {
    const std::string_view symbol = unit.base != nullptr ? unit.base->symbol : measurand.unit;
    return {fmt::format("{:g} {}", unit.multiplier, symbol), fmt::format("{:g} {}", *unit.rival_multiplier, symbol)};
  }
  if (unit.base == nullptr && measurand.kind == TableUnit::kStrain && column.greatest > kImpossibleStrain)
    return {"%", "mm/m", "µm/m"};
  return {};
}

}  // namespace

std::vector<double> values_for(const AxisKeys& keys, const CurveRequest& request, const Readings& readings,
                               std::size_t column, const std::string& file, std::vector<std::string>& warnings) {
  const Axis axis = request.axis(keys.gauge);
  const ReadColumn& read = readings.columns[column];
  const std::string label = readings.label(column);
  if (!read.doubt.empty()) warnings.push_back(read.doubt);
  if (!keys.unit.empty()) return times(read.values, typed_factor(keys, request, axis));
  if (!axis.is_main() && lower_case(readings.headings[column].text()) == lower_case(axis.column)) return read.values;
  const bool has_unit = axis.measurand != nullptr && read.unit.base != nullptr;
  if (has_unit && read.factor(*axis.measurand) == 0) {
    throw InputError::in_file(file, 0,
                              fmt::format("{} is in {}, which is no unit of {}; choose another column, or give {}_unit",
                                          label, read.unit.base->symbol, axis.gauge, keys.letter));
  }
  if (const auto units = axis.measurand ? rival_units(read, *axis.measurand) : std::vector<std::string>();
      !units.empty()) {
    std::vector<Choice> choices;
    for (const std::string& unit : units) choices.push_back({unit, {{request.key_of(keys, "_unit"), toml_text(unit)}}});
    const std::string why =
        fmt::format(R"({} may be in "{}"; say which with {}_unit)", label, fmt::join(units, R"(" or ")"), keys.letter);
    throw AmbiguousInput(InputError::in_file(file, 0, why), std::move(choices));
  }
  if (has_unit) return times(read.values, read.factor(*axis.measurand) / axis.unit);
  if (axis.measurand != measurand_of("strain") || read.greatest > kLargeStrain) {
    warnings.push_back(fmt::format("{} has no known unit, and is taken as {}; give {}_unit to say what it is in", label,
                                   axis.column, keys.letter));
  }
  return read.values;
}

}  // namespace ldpm
