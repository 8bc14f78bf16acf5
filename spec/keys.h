#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/input_error.h"
#include "spec/messages.h"

namespace ldpm {

// The rules between the keys of one table of a job. Each check throws InputError.
class Keys {
 public:
  using Names = std::vector<std::string_view>;

  Keys(const pb::Message& table, std::string path) : table_(table), path_(std::move(path)) {}

  bool has(std::string_view name) const;
  // `reason` follows "is missing; ".
  void need(Names names, std::string_view reason) const;
  void not_both(std::string_view first, std::string_view second) const;
  [[noreturn]] void refuse(std::string_view name, const std::string& message) const;

 private:
  const pb::Message& table_;
  std::string path_;
};

}  // namespace ldpm
