#include "server/gateway/http/url.h"

#include <fmt/format.h>
#include <uriparser/Uri.h>

#include <algorithm>

#include "common/text.h"

namespace ldpm {

std::string percent_encoded(std::string_view text) {
  std::string encoded(3 * text.size(), '\0');
  const char* end = uriEscapeExA(text.data(), text.data() + text.size(), encoded.data(), URI_FALSE, URI_FALSE);
  return encoded.substr(0, end - encoded.data());
}

std::string percent_decoded(std::string_view text) {
  std::string decoded(text);
  decoded.resize(uriUnescapeInPlaceA(decoded.data()) - decoded.data());
  // uriparser passes over a faulty escape. Each sound one saves two bytes.
  if (std::ssize(text) - std::ssize(decoded) == 2 * std::ranges::count(text, '%')) return decoded;
  throw HttpError(400, "the address has a % without two hexadecimal digits; write a % itself as %25");
}

// Not uriDissectQueryMallocA, which cuts a value short at %00 and takes faulty escapes as text.
Query::Query(std::string_view text) {
  std::string spaced(text);
  std::ranges::replace(spaced, '+', ' ');
  for (const std::string_view parameter : split(spaced, '&')) {
    const std::size_t equals = parameter.find('=');
    if (equals == std::string_view::npos || equals + 1 == parameter.size()) continue;
    parameters_.emplace_back(percent_decoded(parameter.substr(0, equals)),
                             percent_decoded(parameter.substr(equals + 1)));
  }
}

void Query::allow_only(std::initializer_list<std::string_view> names) const {
  for (const auto& parameter : parameters_) {
    if (std::find(names.begin(), names.end(), parameter.first) != names.end()) continue;
    throw HttpError(
        400, fmt::format("{} is not a parameter here; use {}", parameter.first.substr(0, 60), fmt::join(names, ", ")));
  }
}

std::vector<std::string> Query::all(std::string_view name) const {
  std::vector<std::string> values;
  for (const auto& [key, value] : parameters_) {
    if (key == name) values.push_back(value);
  }
  return values;
}

std::string Query::text(std::string_view name) const {
  const std::vector<std::string> values = all(name);
  if (values.size() > 1) throw HttpError(400, fmt::format("{} is given more than once; keep one", name));
  return values.empty() ? "" : values[0];
}

}  // namespace ldpm
