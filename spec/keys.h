#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <vector>

#include "common/input_error.h"
#include "spec/schema.h"

namespace ldpm {

// The rules between the keys of one table of a job. Each check throws InputError.
class Keys {
 public:
  using Names = std::vector<std::string_view>;

  Keys(const pb::Message& table, std::string path) : table_(table), path_(std::move(path)) {}

  bool has(std::string_view name) const {
    return !entries_of(table_, *table_.GetDescriptor()->FindFieldByName(std::string(name))).empty();
  }

  // `reason` follows "is missing; ".
  void need(Names names, std::string_view reason) const {
    for (const std::string_view name : names) {
      if (!has(name)) throw InputError::missing(child_key(path_, name), std::string(reason));
    }
  }

  void not_both(std::string_view first, std::string_view second) const {
    if (has(first) && has(second)) {
      refuse(second, fmt::format("takes the place of {}; give only one of them", child_key(path_, first)));
    }
  }

  [[noreturn]] void refuse(std::string_view name, const std::string& message) const {
    throw InputError::at_key(child_key(path_, name), message);
  }

 private:
  const pb::Message& table_;
  std::string path_;
};

}  // namespace ldpm
