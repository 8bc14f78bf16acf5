#include "common/tables/measured_table.h"
#include "tests/fuzz/fuzz_target.h"

void ldpm::fuzz(std::string_view bytes) {
  const MeasuredTable table = read_measured_table(bytes, "a.csv");
  require(table.columns.size() >= 2 && table.block >= 1 && table.block <= table.block_count);
  for (const MeasuredColumn& column : table.columns) {
    require(column.values.size() == table.columns[0].values.size() && column.factor != 0);
  }
  for (const auto& [key, column] : table.chosen) require(column < table.columns.size());
}
