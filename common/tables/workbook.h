#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/tables/text_table.h"

namespace ldpm {

struct Worksheet {
  std::string name;
  std::vector<TableRow> rows;  // without the blank ones
};

// The sheets of an .xlsx file that are visible and not empty. Throws InputError, naming `file`.
std::vector<Worksheet> read_workbook(std::string_view bytes, const std::string& file);

}  // namespace ldpm
