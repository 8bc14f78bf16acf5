#pragma once

#include <charconv>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "server/gateway/http/http.h"

// Faults in an address throw HttpError.
namespace ldpm {

// Leaves only letters, digits and "-._~".
std::string percent_encoded(std::string_view text);
std::string percent_decoded(std::string_view text);
// `name` is for the message.
template <class Number>
Number number_from(std::string_view text, std::string_view name) {
  Number number{};
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error == std::errc() && stop == text.data() + text.size()) return number;
  throw HttpError(400, std::string(name) + " must be a " + (std::is_integral_v<Number> ? "whole " : "") +
                           "number in its range, not \"" + std::string(text.substr(0, 40)) + "\"");
}

// What follows the "?". A parameter with an empty value counts as left out.
class Query {
 public:
  explicit Query(std::string_view text);

  // Refuses any other, since a misspelt filter or limit would silently do nothing.
  void allow_only(std::initializer_list<std::string_view> names) const;

  std::vector<std::string> all(std::string_view name) const;
  // Empty, or 0, if it is left out.
  std::string text(std::string_view name) const;
  template <class Number>
  Number number(std::string_view name) const {
    const std::string value = text(name);
    return value.empty() ? Number{} : number_from<Number>(value, name);
  }

 private:
  std::vector<std::pair<std::string, std::string>> parameters_;
};

}  // namespace ldpm
