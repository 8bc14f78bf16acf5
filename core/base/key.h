#pragma once

#include <string>

#include "common/input_error.h"

namespace ldpm {

// Where a table stands in the job, such as "test.platens[2]", so that a fault that is found later can name its key.
struct Key {
  std::string path;

  Key child(const char* name) const { return {path + "." + name}; }
  [[noreturn]] void refuse(const std::string& message) const { throw InputError::at_key(path, message); }
  [[noreturn]] void refuse(const char* name, const std::string& message) const { child(name).refuse(message); }
  void need(bool is_given, const char* name, const std::string& remedy) const {
    if (!is_given) throw InputError::missing(child(name).path, remedy);
  }
};

}  // namespace ldpm
