#include "common/tables/measured_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "common/input_error.h"
#include "common/tables/readings.h"
#include "common/tables/signs.h"

namespace ldpm {
namespace {

// Chooses among the columns of one block.
class RecordReader {
 public:
  RecordReader(const Readings& readings, const std::string& file, MeasuredTable& table)
      : readings_(readings), file_(file), table_(table) {
    for (const std::size_t i : readings.all()) {
      table_.columns.push_back({readings.name(i), readings.columns[i].values});
      measurands_.push_back(readings.columns[i].channel.measurand);
    }
  }

  void read(const MeasuredOptions& options) {
    for (const auto& [key, name] : options.columns) take(measurand_for(key), readings_.named(name, file_));
    for (const Measurand& measurand : kMeasurands) choose(measurand);
    if (table_.chosen.empty() && readings_.is_unnamed_pair()) {
      take(measurand_for("displacement_mm"), 0);
      take(measurand_for("load_N"), 1);
    }
    for (const auto& [key, unit] : options.units) take_unit(measurand_for(key), unit);
    for (const std::size_t column : readings_.all()) set_factor(column);
    for (const Measurand& measurand : kMeasurands) describe(measurand);
    describe_the_rest();
  }

 private:
  [[noreturn]] void refuse(const std::string& why) const { throw InputError::in_file(file_, 0, why); }

  const Measurand& measurand_for(const std::string& key) const {
    if (const Measurand* measurand = measurand_of(key)) return *measurand;
    std::vector<std::string_view> keys;
    for (const Measurand& known : kMeasurands) keys.push_back(known.key);
    refuse(fmt::format("no column can be chosen for {:.60}; use one of {}", key, fmt::join(keys, ", ")));
  }

  void take(const Measurand& measurand, std::size_t column) {
    measurands_[column] = &measurand;
    table_.chosen[std::string(measurand.key)] = column;
  }

  void choose(const Measurand& measurand) {
    if (table_.chosen.contains(std::string(measurand.key))) return;
    Columns candidates = readings_.of(measurand);
    std::erase_if(candidates, [&](std::size_t i) {
      const bool is_lateral = readings_.columns[i].channel.direction == Direction::kLateral;
      return measurands_[i] != &measurand || (is_lateral && measurand.kind == TableUnit::kStrain);
    });
    const Columns best = readings_.likeliest(candidates);
    if (best.empty()) return;
    take(measurand, best[0]);
    if (best.size() == 1) return;
    table_.rivals[std::string(measurand.key)] = best;
    table_.warnings.push_back(fmt::format("the {} could be any of {}; choose another if it is not the first",
                                          measurand.name, column_labels(readings_.headings, best)));
  }

  void take_unit(const Measurand& measurand, const std::string& unit) {
    const std::optional<double> factor = factor_of_typed(unit, &measurand);
    if (!factor)
      refuse(fmt::format("\"{:.40}\" is no unit of {}; give one such as {}", unit, measurand.name, measurand.unit));
    const auto column = table_.chosen.find(std::string(measurand.key));
    if (column == table_.chosen.end())
      refuse(fmt::format("has no column for the {}, whose unit is given; choose one", measurand.name));
    given_factors_[column->second] = *factor;
  }

  std::span<const double> loads() const {
    for (const char* key : {"load_N", "stress_MPa"}) {
      if (table_.chosen.contains(key)) return table_.columns[table_.chosen.at(key)].values;
    }
    return {};
  }

  void set_factor(std::size_t index) {
    const Measurand* measurand = measurands_[index];
    if (measurand == nullptr) return;
    const ReadColumn& read = readings_.columns[index];
    double& factor = table_.columns[index].factor;
    factor = given_factors_.contains(index) ? given_factors_.at(index) : read.factor(*measurand);
    if (factor == 0) {
      refuse(fmt::format("{} is in {}, so it is no {}; choose another column", readings_.label(index),
                         read.unit.base->symbol, measurand->name));
    }
    if (measurand->kind == TableUnit::kTime) return;
    factor *= measurand->is_load() ? sign_of_load(read.values) : sign_of_travel(read.values, loads());
  }

  void doubt_unit(std::size_t index, const Measurand& measurand) {
    const ReadColumn& read = readings_.columns[index];
    if (read.unit.rival_multiplier) {
      table_.warnings.push_back(fmt::format("{} is multiplied by {:g}, but its heading may mean {:g}; give its unit",
                                            readings_.label(index), read.unit.multiplier, *read.unit.rival_multiplier));
    } else if (read.unit.base == nullptr && (measurand.kind != TableUnit::kStrain || read.greatest > kLargeStrain)) {
      table_.warnings.push_back(fmt::format("{} has no known unit, and is taken as the {} in {}; check that it is",
                                            readings_.label(index), measurand.name, measurand.unit));
    }
  }

  void describe(const Measurand& measurand) {
    constexpr double kNotableOffset = 0.1;  // of the greatest value
    const auto found = table_.chosen.find(std::string(measurand.key));
    if (found == table_.chosen.end()) return;
    const std::size_t index = found->second;
    const ReadColumn& read = readings_.columns[index];
    const double factor = table_.columns[index].factor;
    table_.notes.push_back(fmt::format("the {} is {}{}", measurand.name, readings_.label(index),
                                       factor < 0 ? ", turned round since it falls under load" : ""));
    if (!given_factors_.contains(index)) doubt_unit(index, measurand);
    const auto is_gap = [](double value) { return std::isnan(value); };
    const auto start = std::ranges::find_if_not(read.values, is_gap);
    if (measurand.kind == TableUnit::kLength && start != read.values.end() &&
        std::abs(*start) > kNotableOffset * read.greatest) {
      table_.notes.push_back(fmt::format("it starts at {:.4g} mm, and is not shifted to 0", *start * factor));
    }
    if (const auto gaps = std::ranges::count_if(read.values, is_gap))
      table_.notes.push_back(fmt::format("it has no number in {} of the rows", gaps));
    if (!read.over_range_lines.empty())
      table_.notes.push_back("it is out of range on " + line_list(read.over_range_lines));
    if (!read.doubt.empty()) table_.warnings.push_back(read.doubt);
  }

  void describe_the_rest() {
    for (const std::size_t column : readings_.all()) {
      const std::string_view objection = readings_.columns[column].channel.objection;
      const auto is_it = [&](const auto& entry) { return entry.second == column; };
      if (!objection.empty() && std::ranges::none_of(table_.chosen, is_it))
        table_.notes.push_back(fmt::format("{} is passed over as {}", readings_.label(column), objection));
    }
    if (!readings_.other_lines.empty()) {
      table_.notes.push_back(fmt::format("lines with numbers that are no readings are passed over: {}, from line {}",
                                         readings_.other_lines.size(), readings_.other_lines[0]));
    }
    if (loads().empty()) table_.warnings.emplace_back("no heading names a measured load or stress; choose the columns");
  }

  const Readings& readings_;
  const std::string& file_;
  MeasuredTable& table_;
  std::vector<const Measurand*> measurands_;  // of each column, as its heading or the user says
  std::map<std::size_t, double> given_factors_;
};

}  // namespace

std::vector<double> MeasuredTable::series(const std::string& key) const {
  if (!chosen.contains(key)) return {};
  const MeasuredColumn& column = columns[chosen.at(key)];
  std::vector<double> values = column.values;
  for (double& value : values) value *= column.factor;
  return values;
}

MeasuredTable read_measured_table(std::string_view bytes, const std::string& file, const MeasuredOptions& options) {
  const RecordFile blocks(bytes, file);
  const Readings& record = blocks.block(options.block);
  MeasuredTable table{.block = options.block > 0 ? options.block : blocks.usual_block(),
                      .block_count = blocks.block_count(),
                      .warnings = blocks.warnings()};
  table.notes.push_back(fmt::format(
      "the record is {} rows on lines {} to {}{}", record.lines.size(), record.lines[0], record.lines.back(),
      table.block_count > 1 ? fmt::format(", block {} of {}", table.block, table.block_count) : ""));
  if (options.block == 0 && !blocks.rival_blocks().empty()) {
    table.warnings.emplace_back(
        "the file has several long blocks, perhaps of several specimens, and only one is read; "
        "choose another if it is the wrong one");
  }
  table.warnings.insert(table.warnings.end(), record.warnings.begin(), record.warnings.end());
  RecordReader(record, file, table).read(options);
  return table;
}

}  // namespace ldpm
