#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/geometry/packing/grading.h"

// A sieve analysis as labs save it; see docs/tables.md.
namespace ldpm {

inline constexpr std::size_t kMaxSieveFileBytes = 1 << 20;

// In the order of Mix::Amounts.
enum class SieveAmounts { kUnknown, kPassing, kRetained, kCumulativeRetained };

// What the job has settled. A column goes by its heading or its number from 1.
struct SieveColumns {
  std::string sizes;
  std::string amounts;
  SieveAmounts kind = SieveAmounts::kUnknown;
};

struct SieveReading {
  std::vector<Sieve> sieves;  // as Grading needs them
  // What was taken and passed over, and what is in doubt: a sentence each.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

// Throws InputError, naming `file`.
SieveReading read_sieve_sheet(std::string_view bytes, const std::string& file, const SieveColumns& named = {});

}  // namespace ldpm
