#pragma once

#include <map>
#include <string>

#include "ldpm/v1/fit.pb.h"

namespace ldpm {

// fit.json, fit.svg and, if the fit has succeeded, material.toml. They hold no id or time, so one fit gives one text.
std::map<std::string, std::string> fit_files(const v1::Fit& fit);

}  // namespace ldpm
