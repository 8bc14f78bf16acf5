#include "server/base/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <nlohmann/json.hpp>
#include <string>

namespace ldpm {
namespace {

bool as_json = false;

spdlog::logger make_logger() {
  spdlog::logger logger("", std::make_shared<spdlog::sinks::stderr_sink_mt>());
  logger.set_pattern(as_json ? R"({"time":"%Y-%m-%dT%T.%eZ","level":"%l",%v})" : "%Y-%m-%dT%T.%eZ %l %v",
                     spdlog::pattern_time_type::utc);
  return logger;
}

// Plain ASCII, so that users' text can neither forge a line nor steer a terminal.
std::string literal(const nlohmann::json& value) {
  return value.dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

void write(spdlog::level::level_enum level, std::string_view event, LogFields fields) {
  static spdlog::logger logger = make_logger();
  std::string line = as_json ? "\"event\":" + literal(event) : std::string(event);
  for (const LogField& field : fields) {
    line += as_json ? "," + literal(field.key) + ":" : " " + std::string(field.key) + "=";
    line += std::visit([](const auto& value) { return literal(value); }, field.value);
  }
  logger.log(level, spdlog::string_view_t(line));
}

}  // namespace

void log_as_json() { as_json = true; }
void log_info(std::string_view event, LogFields fields) { write(spdlog::level::info, event, fields); }
void log_warning(std::string_view event, LogFields fields) { write(spdlog::level::warn, event, fields); }
void log_error(std::string_view event, LogFields fields) { write(spdlog::level::err, event, fields); }

}  // namespace ldpm
