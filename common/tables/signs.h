#pragma once

#include <span>

// Which way a column runs as the specimen is loaded: 1 if it rises and -1 if it falls. NaN is a row with no number.
namespace ldpm {

// That of its peak. A glitch of one or two rows is no peak.
double sign_of_load(std::span<const double> loads);

// `loads` has the same rows, or none if the record has no load.
double sign_of_travel(std::span<const double> travels, std::span<const double> loads);

}  // namespace ldpm
