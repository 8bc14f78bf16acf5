#include "core/base/summary.h"

#include <nlohmann/json.hpp>

namespace ldpm {

std::string to_json(const Summary& summary) {
  nlohmann::ordered_json json = nlohmann::ordered_json::object();
  for (const auto& entry : summary) std::visit([&](const auto& value) { json[entry.first] = value; }, entry.second);
  return json.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + "\n";
}

}  // namespace ldpm
