#include "server/worker/answers.h"

#include <fmt/core.h>

#include "common/tables/measured_table.h"

namespace ldpm {
namespace {

v1::MeasuredTable to_message(const MeasuredTable& table) {
  v1::MeasuredTable message;
  for (const MeasuredColumn& column : table.columns) {
    v1::MeasuredTable::Column& added = *message.add_columns();
    added.set_heading(column.heading);
    added.mutable_values()->Assign(column.values.begin(), column.values.end());
    added.set_factor(column.factor);
  }
  for (const auto& [key, index] : table.chosen) (*message.mutable_chosen())[key] = static_cast<std::uint32_t>(index);
  for (const auto& [key, columns] : table.rivals)
    (*message.mutable_rivals())[key].mutable_columns()->Assign(columns.begin(), columns.end());
  message.set_block(static_cast<std::uint32_t>(table.block));
  message.set_block_count(static_cast<std::uint32_t>(table.block_count));
  message.mutable_notes()->Assign(table.notes.begin(), table.notes.end());
  message.mutable_warnings()->Assign(table.warnings.begin(), table.warnings.end());
  return message;
}

}  // namespace

v1::MeasuredTable read_table(const v1::ReadTableRequest& request) {
  const std::string file = request.file_name().empty() ? "the table" : fmt::format("{:.255}", request.file_name());
  const MeasuredOptions options{request.block(),
                                {request.columns().begin(), request.columns().end()},
                                {request.units().begin(), request.units().end()}};
  return to_message(read_measured_table(request.content(), file, options));
}

}  // namespace ldpm
