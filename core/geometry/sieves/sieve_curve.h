#pragma once

#include <functional>
#include <string>

#include "common/input_error.h"
#include "core/geometry/packing/grading.h"

namespace ldpm {

// Makes the error for the sieve at an index of the list as it was given.
using SieveFault = std::function<InputError(std::size_t, const std::string&)>;

// Takes sieves in any order, in percent or as fractions, with or without a pan of size 0. Returns them as Grading
// needs.
std::vector<Sieve> checked_sieves(const std::vector<Sieve>& given, const SieveFault& fault);

// The indices of the sieves, from the finest.
std::vector<std::size_t> ascending(const std::vector<Sieve>& sieves);

}  // namespace ldpm
