#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "core/geometry/mesostructure.h"
#include "core/geometry/packing/grading.h"

namespace ldpm {

// mm³ of the particles that a sieve of `size` mm holds back.
double retained_volume(const Mesostructure& mesh, double size);

// Writes sieve.csv and sieve.svg. With a target, the aggregate too fine to be simulated counts as passing.
void write_sieve_report(const std::filesystem::path& folder, const std::string& title, const Mesostructure& mesh,
                        const std::optional<Grading>& target);

}  // namespace ldpm
