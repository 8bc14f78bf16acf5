#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "common/tables/heading.h"
#include "common/tables/text_table.h"
#include "core/loading/series.h"

namespace ldpm {

// An uploaded table with a column of times. Its first row names each column, with its unit in brackets. Faults
// are thrown as InputError.
class HistoryTable {
 public:
  static constexpr std::size_t kMostRows = 10000;

  // The times are given in `time_unit`.
  HistoryTable(const std::filesystem::path& inputs, std::string file, std::string_view time_unit);

  // Of the column whose heading has one of the words; empty if there is none.
  Series column(std::initializer_list<std::string_view> words, std::string_view unit, double least, double most) const;

 private:
  std::vector<double> values_in(std::size_t column, std::string_view unit) const;
  [[noreturn]] void refuse(std::size_t row, const std::string& message) const;

  std::string file_;
  TextTable table_;
  std::vector<double> times_;
};

}  // namespace ldpm
