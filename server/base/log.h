#pragma once

#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <variant>

// The server's log, on standard error.
namespace ldpm {

struct LogField {
  std::string_view key;
  std::variant<std::uint64_t, std::string_view> value;
};
using LogFields = std::initializer_list<LogField>;

// One JSON object a line in place of text. Call it before any thread starts.
void log_as_json();

// `event` is our own fixed wording; anything that a user may have written goes into a field.
void log_info(std::string_view event, LogFields fields = {});
void log_warning(std::string_view event, LogFields fields = {});
void log_error(std::string_view event, LogFields fields = {});

}  // namespace ldpm
