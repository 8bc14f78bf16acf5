#pragma once

#include <optional>
#include <string_view>

// Fractions of an inch, and the names of US sieves.
namespace ldpm {

// Takes "3/4", "1 1/2", "1-1/2", "¾" or "1½" off the front of `text`, which is left alone if it starts with none.
std::optional<double> take_fraction(std::string_view& text);

// The 4 of "No. 4", "no4", "#4" or "4 mesh".
std::optional<double> sieve_number_in(std::string_view name);

// The opening in mm, if ASTM E11 has such a sieve.
std::optional<double> numbered_sieve(double number);
std::optional<double> inch_sieve(double inches);

}  // namespace ldpm
