#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/tables/column_unit.h"

// The numbers of a testing machine's export, before any column is chosen.
namespace ldpm {

// Indices of columns.
using Columns = std::vector<std::size_t>;

template <class Test>
Columns those(Columns columns, Test test) {
  std::erase_if(columns, [&](std::size_t i) { return !test(i); });
  return columns;
}

struct ReadColumn {
  std::vector<double> values;  // as in the file; NaN where a row has no number, or a mark for over range
  ColumnUnit unit;
  Channel channel;
  double greatest = 0;  // the size of the value farthest from 0
  double span = 0;      // from the least value to the greatest
  std::vector<unsigned> over_range_lines;
  std::string doubt;  // of its decimal marks, as a sentence; empty if there is none

  // To the measurand's unit: 1 if the column has no unit, and 0 if it has that of something else.
  double factor(const Measurand& measurand) const;
};

// One block of them, under one set of headings.
struct Readings {
  std::vector<Heading> headings;
  std::vector<ReadColumn> columns;
  std::vector<unsigned> lines;        // of each row
  std::vector<unsigned> other_lines;  // among or after the rows, with a number but no reading
  std::vector<std::string> warnings;

  // Its heading, or "Column 3".
  std::string name(std::size_t column) const;
  std::string label(std::size_t column) const { return column_label(headings, column); }
  Columns all() const;
  // Those that may have measured it: no set points, dates or rates.
  Columns of(const Measurand& measurand) const;
  // Those of them whose headings fit best. Several are rivals.
  Columns likeliest(Columns candidates) const;
  // By its heading, or its number from 1. Throws InputError, naming `file`.
  std::size_t named(std::string_view name, const std::string& file) const;
  // Two columns that say nothing are a displacement and a load.
  bool is_unnamed_pair() const;
  bool has_load() const;
};

class RecordFile {
 public:
  // Throws InputError, naming `file`.
  RecordFile(std::string_view bytes, std::string file);

  const std::string& name() const { return name_; }
  const std::vector<std::string>& warnings() const { return warnings_; }

  // Blocks count from 1.
  std::size_t block_count() const { return blocks_.size(); }
  // The longest, though a far shorter one with a load comes before one without.
  std::size_t usual_block() const { return usual_block_; }
  // Those that could as well be the record, the usual one among them; empty if there is no other.
  std::vector<std::size_t> rival_blocks() const;
  // The usual one for 0. Throws InputError.
  const Readings& block(std::size_t number) const;

 private:
  std::string name_;
  std::vector<Readings> blocks_;
  std::size_t usual_block_ = 0;
  std::vector<std::string> warnings_;
};

// For a message: "lines 4, 5 and 7 more".
std::string line_list(std::span<const unsigned> lines);

}  // namespace ldpm
