#pragma once

#include <string>

#include "core/output/cracks/crack_survey.h"

namespace ldpm {

// The text of cracks.csv.
std::string crack_table(const CrackSurvey& survey);

// The text of cracks.svg: each side that shows a crack, as a lab would mark it.
std::string crack_map(const CrackSurvey& survey, const Specimen& specimen, const std::string& title);

}  // namespace ldpm
