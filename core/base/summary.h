#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "common/results/figures.h"
#include "common/results/notices.h"

namespace ldpm {

struct SummaryEntry {
  Figure figure;
  std::variant<double, std::uint64_t, bool, std::string, std::vector<std::string>, Notices> value;
};

// The entries of summary.json, in order. Their names are in common/results/figures.h.
using Summary = std::vector<SummaryEntry>;

inline void append(Summary& summary, const Summary& more) { summary.insert(summary.end(), more.begin(), more.end()); }

// The entries `warnings` and `notices`.
Summary warning_entries(const Notices& notices);

std::string to_json(const Summary& summary);

}  // namespace ldpm
