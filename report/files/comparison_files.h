#pragma once

#include <array>
#include <string>
#include <vector>

#include "ldpm/v1/study.pb.h"

// A study's measured values beside its computed ones.
namespace ldpm {

// Both are empty if the study has none.
std::string comparison_table(const v1::StudyReport& report);
std::string comparison_plot(const v1::StudyReport& report);

// For people. Each row has a name, both values, their ratio, and why that does not count.
std::vector<std::array<std::string, 5>> comparison_rows(const v1::StudyReport& report);
std::string comparison_verdict(const v1::StudyReport::Comparison& comparison);

}  // namespace ldpm
