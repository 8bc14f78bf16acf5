#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace ldpm {

// The entries of summary.json, in order.
using Summary = std::vector<
    std::pair<std::string, std::variant<double, std::uint64_t, bool, std::string, std::vector<std::string>>>>;

std::string to_json(const Summary& summary);

}  // namespace ldpm
