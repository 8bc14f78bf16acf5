#include "spec/keys.h"

#include <fmt/core.h>
#include <google/protobuf/message.h>

#include "spec/schema.h"

namespace ldpm {

bool Keys::has(std::string_view name) const {
  return !entries_of(table_, *table_.GetDescriptor()->FindFieldByName(std::string(name))).empty();
}

void Keys::need(Names names, std::string_view reason) const {
  for (const std::string_view name : names) {
    if (!has(name)) throw InputError::missing(child_key(path_, name), std::string(reason));
  }
}

void Keys::not_both(std::string_view first, std::string_view second) const {
  if (has(first) && has(second)) {
    refuse(second, fmt::format("takes the place of {}; give only one of them", child_key(path_, first)));
  }
}

void Keys::refuse(std::string_view name, const std::string& message) const {
  throw InputError::at_key(child_key(path_, name), message);
}

}  // namespace ldpm
