#include "core/base/summary.h"

#include <nlohmann/json.hpp>

namespace ldpm {

static void to_json(nlohmann::ordered_json& json, const Notice& notice) {
  json = {{"code", notice.code->name}, {"key", notice.key}, {"text", notice.text}};
}

Summary warning_entries(const Notices& notices) {
  std::vector<std::string> texts;
  for (const Notice& notice : notices) texts.push_back(notice.text);
  return {{"warnings", texts}, {"notices", notices}};
}

std::string to_json(const Summary& summary) {
  nlohmann::ordered_json json = nlohmann::ordered_json::object();
  for (const SummaryEntry& entry : summary)
    std::visit([&](const auto& value) { json[std::string(entry.figure->name)] = value; }, entry.value);
  return json.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + "\n";
}

}  // namespace ldpm
