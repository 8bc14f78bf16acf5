#include "core/geometry/sieve_curve.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "common/text.h"
#include "core/geometry/loose_table.h"

namespace ldpm {
namespace {

constexpr std::size_t kMaxSieves = 1000;
constexpr std::size_t kMaxColumns = 64;
constexpr double kLeastTop = 0.85;  // what must pass the largest sieve; standards allow up to 15% of oversize

// So that 57.3% and 0.573 are the same number.
double rounded(double value) { return std::round(value * 1e9) / 1e9; }

std::vector<std::size_t> ascending(const std::vector<Sieve>& sieves) {
  std::vector<std::size_t> order(sieves.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return sieves[i].size; });
  return order;
}

bool says_passing(const TableCell& title) { return title.mentions({"pass", "finer", "durchgang", "pasa"}); }
bool says_retained(const TableCell& title) { return title.mentions({"retain", "reten", "ckstand", "refus"}); }
bool says_share(const TableCell& title) { return says_retained(title) || says_passing(title); }
bool says_unit(const TableCell& title) {
  return title.mentions({"mm", "µm", "(um", "_um", "micron", "inch", "(in", "[in"});
}
bool says_size(const TableCell& title) { return title.mentions({"size", "opening", "aperture", "diam"}); }
bool says_pan(const TableCell& cell) {
  return cell.text.starts_with('<') || cell.mentions({"pan", "bottom", "receiver", "schale", "fond"});
}

double millimetres(const TableCell& cell, const TableCell& title) {
  const TableCell& source = cell.unit.empty() ? title : cell;
  if (source.mentions({"µm", "(um", "[um", "_um", "micron"})) return *cell.number / 1000;
  if (cell.unit == "in" || source.mentions({"inch", "(in)", "[in]", "(in.)"})) return *cell.number * 25.4;
  return *cell.number;
}

struct Table {
  TableRow header;  // may be empty
  std::vector<TableRow> rows;
};

Table table_of(const std::vector<TableRow>& rows) {
  const auto is_header = [](const TableRow& row) {
    return row.numbers() == 0 && row.cells.size() >= 2 && std::ranges::any_of(row.cells, says_share);
  };
  const auto is_data = [](const TableRow& row) { return row.numbers() >= 2; };
  for (auto row = rows.begin(); row + 1 != rows.end(); ++row) {
    if (is_header(*row) && row[1].numbers() > 0) return {*row, {row + 1, rows.end()}};
  }
  auto first = std::ranges::find_if(rows, is_data);
  // A row that starts with a number is no title, but a sieve with a slip in it.
  while (first != rows.begin() && first[-1].cells.size() >= 2 && first[-1][0].number) --first;
  const bool titled = first != rows.begin() && first[-1].cells.size() >= 2 && first[-1].numbers() == 0;
  return {titled ? first[-1] : TableRow{}, {first, rows.end()}};
}

// The columns of the sizes and of the shares.
std::pair<std::size_t, std::size_t> columns_of(const Table& table, const std::string& file) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < kMaxColumns; ++column) {
    const auto has_number = [&](const TableRow& row) { return row[column].number.has_value(); };
    if (std::ranges::count_if(table.rows, has_number) >= 2) columns.push_back(column);
  }
  const auto take = [&](std::initializer_list<bool (*)(const TableCell&)> tests) -> std::optional<std::size_t> {
    for (const auto test : tests) {
      const auto found = std::ranges::find_if(columns, [&](std::size_t column) { return test(table.header[column]); });
      if (found == columns.end()) continue;
      const std::size_t column = *found;
      columns.erase(found);
      return column;
    }
    return std::nullopt;
  };
  auto share = take({[](const TableCell& title) {
                       return says_passing(title) && title.mentions({"%", "percent"});
                     },
                     says_passing, says_retained});
  if (share && take({[](const TableCell& title) { return says_passing(title) && title.mentions({"%"}); }})) {
    throw InputError::in_file(file, table.header.line, "has several columns of percent passing; keep only one");
  }
  std::erase_if(columns, [&](std::size_t column) { return says_retained(table.header[column]); });
  auto size = take({says_unit, says_size});
  if (!size && !share && columns.size() == 2) {
    const auto ends_whole = [&](std::size_t column) {
      double top = 0;
      for (const TableRow& row : table.rows) top = std::max(top, row[column].number.value_or(0));
      return top == 100 || top == 1;
    };
    if (ends_whole(columns[0]) && !ends_whole(columns[1])) return {columns[1], columns[0]};
    return {columns[0], columns[1]};
  }
  if (size && share) return {*size, *share};
  if ((size || share) && columns.size() == 1) return {size.value_or(columns[0]), share.value_or(columns[0])};
  throw InputError::in_file(file, table.rows[0].line,
                            "it is not clear which columns hold the curve; head them \"size\" and \"passing\", and "
                            "part them with semicolons if the numbers have decimal commas");
}

// The amounts on each sieve, or on it and all above it, become the fractions that pass.
void retained_to_passing(std::vector<Sieve>& sieves, const TableCell& title, const SieveFault& fault) {
  const std::vector<std::size_t> order = ascending(sieves);
  double sum = 0;
  for (const Sieve& sieve : sieves) sum += sieve.passing;
  const double most = std::ranges::max(sieves, {}, &Sieve::passing).passing;
  const bool is_mass = title.mentions({"mass", "weight", "(g", "[g", "kg"}) && !title.mentions({"%", "percent"});
  const bool has_pan = sieves[order[0]].size == 0;
  if (is_mass && !has_pan) throw fault(order[0], "masses retained need a row for the pan; add it, or give % passing");
  const double whole = most > 1 ? 100 : 1;
  const bool cumulative = title.mentions({"cum", "kum", "total"}) || (!is_mass && sum > 1.02 * whole);
  const double total = !has_pan ? whole : cumulative ? (is_mass ? most : whole) : sum;
  double above = 0;
  for (auto i = order.rbegin(); i != order.rend(); ++i) {
    above = sieves[*i].passing + (cumulative ? 0 : above);
    sieves[*i].passing = rounded(1 - above / total);
  }
}

}  // namespace

std::vector<Sieve> checked_sieves(const std::vector<Sieve>& given, const SieveFault& fault) {
  const double whole = std::ranges::any_of(given, [](const Sieve& sieve) { return sieve.passing > 1; }) ? 100 : 1;
  const std::vector<std::size_t> order = ascending(given);
  std::vector<Sieve> sieves;
  for (const std::size_t i : order) {
    const Sieve sieve{rounded(given[i].size), rounded(given[i].passing / whole)};
    if (sieve.size == 0) continue;
    if (!(sieve.size > 0 && sieve.size <= 1000)) throw fault(i, "a sieve must be 0 to 1000 mm; check the unit");
    if (!(sieve.passing >= 0 && sieve.passing <= 1)) throw fault(i, "the share passing must be 0 to 100%");
    if (!sieves.empty() && sieve.size == sieves.back().size) {
      throw fault(i, fmt::format("the {:g} mm sieve is listed twice; keep one", sieve.size));
    }
    if (!sieves.empty() && sieve.passing < sieves.back().passing) {
      throw fault(i, fmt::format("less passes {:g} mm than {:g} mm; give the cumulative share that passes, not what "
                                 "is retained",
                                 sieve.size, sieves.back().size));
    }
    sieves.push_back(sieve);
  }
  if (sieves.size() < 2) throw fault(0, "a curve needs at least two sieves");
  if (sieves.back().passing < kLeastTop) {
    throw fault(order.back(), fmt::format("only {:g}% passes the largest sieve; add the sieve that everything passes",
                                          100 * sieves.back().passing));
  }
  return sieves;
}

std::vector<Sieve> parse_sieve_csv(std::string_view bytes, const std::string& file) {
  const std::vector<TableRow> rows = parse_loose_table(decode_text(bytes, file));
  if (rows.empty() || rows.size() > kMaxSieves) {
    throw InputError::in_file(
        file, 0, fmt::format("needs 2 to {} rows, each with a size and the share that passes it", kMaxSieves));
  }
  const Table table = table_of(rows);
  const auto [size, share] = columns_of(table, file);
  std::vector<Sieve> sieves;
  std::vector<unsigned> lines;
  for (const TableRow& row : table.rows) {
    const auto says_total = [](const TableCell& cell) { return cell.mentions({"total", "sum", "modulus"}); };
    const bool is_pan = !row[size].number && std::ranges::any_of(row.cells, says_pan);
    if (row.numbers() == 0 || std::ranges::any_of(row.cells, says_total) || (is_pan && !row[share].number)) continue;
    if (row.numbers() > std::max(table.header.cells.size(), table.rows[0].cells.size())) {
      throw InputError::in_file(
          file, row.line, "has more cells than the first row; with decimal commas, part the columns with semicolons");
    }
    if (!row[share].number || !(is_pan || row[size].number)) {
      throw InputError::in_file(file, row.line,
                                fmt::format("column {} needs a number; correct it or remove the row",
                                            1 + (row[share].number ? size : share)));
    }
    sieves.push_back({is_pan ? 0 : millimetres(row[size], table.header[size]), *row[share].number});
    lines.push_back(row.line);
  }
  if (sieves.empty()) throw InputError::in_file(file, 0, "has no row with a size and the share that passes it");
  const auto fault = [&](std::size_t i, const std::string& why) { return InputError::in_file(file, lines[i], why); };
  const TableCell& title = table.header[share];
  if (says_retained(title) && !says_passing(title)) retained_to_passing(sieves, title, fault);
  return checked_sieves(sieves, fault);
}

}  // namespace ldpm
