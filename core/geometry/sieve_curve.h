#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "common/input_error.h"
#include "core/geometry/grading.h"

namespace ldpm {

inline constexpr std::size_t kMaxSieveFileBytes = 1 << 20;

// Makes the error for the sieve at an index of the list as it was given.
using SieveFault = std::function<InputError(std::size_t, const std::string&)>;

// Takes sieves in any order, in percent or as fractions, with or without a pan of size 0. Returns them as Grading
// needs.
std::vector<Sieve> checked_sieves(const std::vector<Sieve>& given, const SieveFault& fault);

// Reads a table as labs save it; see docs/job-file.md. Throws InputError, naming `file`.
std::vector<Sieve> parse_sieve_csv(std::string_view bytes, const std::string& file);

}  // namespace ldpm
