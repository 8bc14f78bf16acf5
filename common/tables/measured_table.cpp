#include "common/tables/measured_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "common/input_error.h"
#include "common/tables/blocks.h"
#include "common/tables/channels.h"

namespace ldpm {
namespace {

bool has_load(const TableBlock& block) {
  return std::ranges::any_of(block.headings, [](const Heading& heading) {
    const Channel channel = channel_of(heading, heading.unit());
    return channel.objection.empty() && channel.measurand != nullptr &&
           (channel.measurand->kind == TableUnit::kForce || channel.measurand->kind == TableUnit::kStress);
  });
}

// The longest, though a far shorter one with a load comes before one without.
std::size_t record_among(const std::vector<TableBlock>& blocks) {
  std::vector<std::size_t> weights;
  weights.reserve(blocks.size());
  for (const TableBlock& block : blocks) weights.push_back(block.rows.size() * (has_load(block) ? 10 : 1));
  return std::ranges::max_element(weights) - weights.begin();
}

// The index of the value that lies farthest from `origin`.
std::size_t farthest(const std::vector<double>& values, double origin) {
  const auto distance = [&](double value) { return std::isnan(value) ? -1 : std::abs(value - origin); };
  return std::ranges::max_element(values, {}, distance) - values.begin();
}

double first_number(const std::vector<double>& values) {
  const auto found = std::ranges::find_if(values, [](double value) { return !std::isnan(value); });
  return found == values.end() ? 0 : *found;
}

// Turns one block into the table's columns, and chooses among them.
class RecordReader {
 public:
  RecordReader(TableBlock& block, const std::string& file, MeasuredTable& table)
      : block_(block), file_(file), table_(table) {}

  void read(const MeasuredOptions& options) {
    read_columns();
    for (const auto& [key, name] : options.columns) take_named(key, name);
    for (const Measurand& measurand : kMeasurands) choose(measurand);
    if (table_.chosen.empty()) take_unnamed_pair();
    for (std::size_t column = 0; column < channels_.size(); ++column) set_factor(column);
    for (const Measurand& measurand : kMeasurands) describe(measurand);
    describe_the_rest();
  }

 private:
  std::string label(std::size_t column) const { return column_label(block_.headings, column); }

  void read_columns() {
    settle_marks(block_.rows);
    const std::size_t width =
        std::ranges::max_element(block_.rows, {}, [](const TableRow& row) { return row.cells.size(); })->cells.size();
    if (width * block_.rows.size() > 2 * kMaxTableCells) {
      throw InputError::in_file(file_, block_.rows[0].line, "has rows of very different lengths; export it again");
    }
    if (!block_.headings.empty() && width > block_.headings.size()) {
      table_.warnings.emplace_back(
          "the rows have more cells than there are headings; if the numbers have decimal "
          "commas, part the columns with semicolons");
    }
    block_.headings.resize(width);
    for (std::size_t i = 0; i < width; ++i) {
      const Heading& heading = block_.headings[i];
      MeasuredColumn& column = table_.columns.emplace_back();
      column.heading = heading.text().empty() ? fmt::format("Column {}", i + 1) : heading.text();
      const TableUnit* unit = heading.unit();
      for (const TableRow& row : block_.rows) {
        if (unit == nullptr) unit = row[i].unit;
        const double scale = row[i].unit != nullptr ? row[i].unit->factor / unit->factor : 1;
        column.values.push_back(scale * row[i].number.value_or(NAN));
      }
      units_.push_back(unit);
      channels_.push_back(channel_of(heading, unit));
      const double start = first_number(column.values);
      const double extreme = column.values[farthest(column.values, start)];
      if (std::isnan(extreme)) channels_.back().measurand = nullptr;
      if (extreme == start) channels_.back().rank -= 4;  // A channel with nothing plugged in.
    }
  }

  void take_named(const std::string& key, const std::string& name) {
    const Measurand* measurand = measurand_of(key);
    if (measurand == nullptr) {
      std::vector<std::string_view> keys;
      for (const Measurand& known : kMeasurands) keys.push_back(known.key);
      throw InputError::in_file(
          file_, 0, fmt::format("no column can be chosen for {:.60}; use one of {}", key, fmt::join(keys, ", ")));
    }
    const std::optional<std::size_t> column = column_named(block_.headings, name);
    if (!column) {
      std::vector<std::size_t> all(channels_.size());
      std::iota(all.begin(), all.end(), 0);
      throw InputError::in_file(file_, 0,
                                fmt::format("\"{:.60}\" names no single column; give a heading or a number among {}",
                                            name, column_labels(block_.headings, all)));
    }
    if (units_[*column] != nullptr && factor_for(*measurand, *units_[*column]) == 0) {
      throw InputError::in_file(file_, 0,
                                fmt::format("{} is in {}, so it is no {}; choose another column", label(*column),
                                            units_[*column]->symbol, measurand->name));
    }
    channels_[*column] = {measurand};
    table_.chosen[key] = *column;
  }

  void choose(const Measurand& measurand) {
    if (table_.chosen.contains(std::string(measurand.key))) return;
    std::vector<std::size_t> best;
    for (std::size_t column = 0; column < channels_.size(); ++column) {
      const Channel& channel = channels_[column];
      if (channel.measurand != &measurand || !channel.objection.empty()) continue;
      if (!best.empty() && channel.rank > channels_[best[0]].rank) best.clear();
      if (best.empty() || channel.rank == channels_[best[0]].rank) best.push_back(column);
    }
    if (best.empty()) return;
    table_.chosen[std::string(measurand.key)] = best[0];
    if (best.size() == 1) return;
    table_.warnings.push_back(fmt::format("the {} could be any of {}; choose another if it is not the first",
                                          measurand.name, column_labels(block_.headings, best)));
  }

  void take_unnamed_pair() {
    if (channels_.size() != 2 || !channels_[0].objection.empty() || !channels_[1].objection.empty()) return;
    if (units_[0] != nullptr || units_[1] != nullptr) return;
    take_named("displacement_mm", "1");
    take_named("load_N", "2");
  }

  const MeasuredColumn* load() const {
    for (const char* key : {"load_N", "stress_MPa"}) {
      if (table_.chosen.contains(key)) return &table_.columns[table_.chosen.at(key)];
    }
    return nullptr;
  }

  // A travel may start anywhere, be zeroed on the way and run back after the test, so its steps up to the peak of
  // the load decide, each by the load that it adds.
  bool falls(const std::vector<double>& values, TableUnit::Kind kind) const {
    if (kind == TableUnit::kTime) return false;
    if (kind == TableUnit::kForce || kind == TableUnit::kStress) return values[farthest(values, 0)] < 0;
    double trend = 0;
    if (const MeasuredColumn* loads = load()) {
      for (std::size_t i = farthest(loads->values, 0); i > 0; --i) {
        const double added = std::abs(loads->values[i]) - std::abs(loads->values[i - 1]);
        if (!std::isnan(added)) trend += values[i] > values[i - 1] ? added : values[i] < values[i - 1] ? -added : 0;
      }
    }
    const double start = first_number(values);
    return trend != 0 ? trend < 0 : values[farthest(values, start)] < start;
  }

  void set_factor(std::size_t index) {
    const Measurand* measurand = channels_[index].measurand;
    if (measurand == nullptr) return;
    MeasuredColumn& column = table_.columns[index];
    if (units_[index] != nullptr) column.factor = factor_for(*measurand, *units_[index]);
    if (falls(column.values, measurand->kind)) column.factor = -column.factor;
  }

  void describe(const Measurand& measurand) {
    const auto found = table_.chosen.find(std::string(measurand.key));
    if (found == table_.chosen.end()) return;
    const std::size_t index = found->second;
    const MeasuredColumn& column = table_.columns[index];
    table_.notes.push_back(fmt::format("the {} is {}{}", measurand.name, label(index),
                                       column.factor < 0 ? ", turned round since it falls under load" : ""));
    const double extreme = std::abs(column.values[farthest(column.values, 0)]);
    const double start = first_number(column.values);
    if (units_[index] == nullptr && (measurand.kind != TableUnit::kStrain || extreme > 0.1)) {
      table_.warnings.push_back(fmt::format("{} has no known unit, and is taken as the {} in {}; check that it is",
                                            label(index), measurand.name, measurand.unit));
    }
    if (measurand.kind == TableUnit::kLength && std::abs(start) > 0.1 * extreme) {
      table_.notes.push_back(fmt::format("it starts at {:.4g} mm, and is not shifted to 0", start * column.factor));
    }
    if (const auto gaps = std::ranges::count_if(column.values, [](double value) { return std::isnan(value); })) {
      table_.notes.push_back(fmt::format("it has no number in {} of the rows", gaps));
    }
    const auto in_doubt = [&](const TableRow& row) {
      return row[index].has_two_readings &&
             (row[index].decimal_mark == ',' || extreme > 100 * std::abs(*row[index].number));
    };
    if (const auto row = std::ranges::find_if(block_.rows, in_doubt); row != block_.rows.end()) {
      table_.warnings.push_back(
          fmt::format("{}:{}: {} is read as a decimal; if it means thousands, save the file "
                      "without their separator",
                      file_, row->line, (*row)[index].text));
    }
  }

  void describe_the_rest() {
    for (std::size_t column = 0; column < channels_.size(); ++column) {
      const std::string_view objection = channels_[column].objection;
      if (!objection.empty()) table_.notes.push_back(fmt::format("{} is passed over as {}", label(column), objection));
    }
    if (!block_.other_lines.empty()) {
      table_.notes.push_back(fmt::format("lines with numbers that are no readings are passed over: {}, from line {}",
                                         block_.other_lines.size(), block_.other_lines[0]));
    }
    if (load() == nullptr)
      table_.warnings.emplace_back("no heading names a measured load or stress; choose the columns");
  }

  TableBlock& block_;
  const std::string& file_;
  MeasuredTable& table_;
  std::vector<const TableUnit*> units_;
  std::vector<Channel> channels_;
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
  TextTable text = read_text_table(bytes, file);
  std::vector<TableBlock> blocks = blocks_of(text);
  if (blocks.empty()) {
    throw InputError::in_file(file, 0, "has no two columns of numbers; save it as CSV, with a row for each reading");
  }
  if (options.block > blocks.size()) {
    throw InputError::in_file(file, 0, fmt::format("has no block {}; choose 1 to {}", options.block, blocks.size()));
  }
  MeasuredTable table{.block = options.block > 0 ? options.block : record_among(blocks) + 1,
                      .block_count = blocks.size(),
                      .warnings = std::move(text.warnings)};
  TableBlock& record = blocks[table.block - 1];
  table.notes.push_back(fmt::format(
      "the record is {} rows on lines {} to {}{}", record.rows.size(), record.rows[0].line, record.rows.back().line,
      blocks.size() > 1 ? fmt::format(", block {} of {}", table.block, blocks.size()) : ""));
  const auto is_long = [&](const TableBlock& block) { return 4 * block.rows.size() > record.rows.size(); };
  if (options.block == 0 && std::ranges::count_if(blocks, is_long) > 1) {
    table.warnings.emplace_back(
        "the file has several long blocks, perhaps of several specimens, and only one is read; "
        "choose another if it is the wrong one");
  }
  RecordReader(record, file, table).read(options);
  return table;
}

}  // namespace ldpm
