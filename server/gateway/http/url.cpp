#include "server/gateway/http/url.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace ldpm {

std::string percent_encoded(std::string_view text) {
  std::string encoded;
  for (const unsigned char byte : text) {
    const bool is_plain = std::isalnum(byte) != 0 || byte == '-' || byte == '.' || byte == '_';
    encoded += is_plain ? std::string(1, static_cast<char>(byte)) : fmt::format("%{:02X}", byte);
  }
  return encoded;
}

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  for (std::size_t i = 0; i < text.size(); ++i) {
    auto byte = static_cast<unsigned char>(text[i]);
    if (byte == '%') {
      const char* digits = text.data() + i + 1;
      if (i + 2 >= text.size() || std::from_chars(digits, digits + 2, byte, 16).ptr != digits + 2) {
        throw HttpError(400, "the address has a % without two hexadecimal digits; write a % itself as %25");
      }
      i += 2;
    }
    decoded += static_cast<char>(byte);
  }
  return decoded;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= text.size(); start += parts.back().size() + 1) {
    parts.push_back(text.substr(start, text.find(separator, start) - start));
  }
  return parts;
}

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
