#pragma once

#include <string>

#include "report/pages/result_set.h"

// The reports, in HTML.
namespace ldpm {

std::string job_page(const v1::DocumentOrder& order, const ResultSet& results);
// Of a study or a prediction. `typical` is one of its jobs.
std::string study_page(const v1::DocumentOrder& order, const ResultSet& typical);
std::string fit_page(const v1::DocumentOrder& order);

}  // namespace ldpm
