#pragma once

#include <string>

#include "ldpm/v1/study.pb.h"

namespace ldpm {

std::string prediction_json(const v1::StudyReport& report);
// Empty if there is no band.
std::string prediction_plot(const v1::StudyReport& report);

// "The model's own error" for the source "model".
std::string source_label(const v1::Prediction::Source& source);

}  // namespace ldpm
