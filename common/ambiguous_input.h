#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "common/input_error.h"

namespace ldpm {

// One way to read a file.
struct Choice {
  std::string label;
  // The full keys that settle on it, each with its value as TOML.
  std::map<std::string, std::string> settings;
};

// A file that can be read in several ways, of which the user must choose one.
class AmbiguousInput : public InputError {
 public:
  AmbiguousInput(InputError error, std::vector<Choice> choices)
      : InputError(std::move(error)), choices(std::move(choices)) {}

  std::vector<Choice> choices;
};

}  // namespace ldpm
