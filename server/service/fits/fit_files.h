#pragma once

#include <map>
#include <string>

#include "ldpm/v1/fit.pb.h"

namespace ldpm {

// Of a fit that has succeeded: its tests, and the covariance of its parameters.
v1::Provenance provenance_of(const v1::Fit& fit);

// fit.json, fit.svg and, if the fit has succeeded, material.toml. They hold no id or time, so one fit gives one text.
std::map<std::string, std::string> fit_files(const v1::Fit& fit);

}  // namespace ldpm
