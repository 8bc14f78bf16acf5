#pragma once

#include <string>

#include "ldpm/v1/study.pb.h"

// A study's measured values beside its computed ones. Each is empty, or prints nothing, if the study has none.
namespace ldpm {

std::string comparison_table(const v1::StudyReport& report);
std::string comparison_plot(const v1::StudyReport& report);
void print_comparison(const v1::StudyReport& report);

}  // namespace ldpm
