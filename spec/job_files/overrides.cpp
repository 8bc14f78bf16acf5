#include "spec/job_files/overrides.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/input_error.h"
#include "common/text.h"

namespace ldpm {
namespace {

using enum TomlValue::Kind;

constexpr std::size_t kMaxKeyParts = 16;

// "a.b[2].c" and "a.b.2.c" both give a, b, 2, c.
std::vector<std::string> split_key(std::string_view key) {
  std::vector<std::string> parts(1);
  for (const char letter : trimmed(key)) {
    if (letter == '.' || letter == '[') {
      parts.emplace_back();
    } else if (letter != ']') {
      parts.back() += letter;
    }
  }
  return parts;
}

void set_place(TomlValue& value, const std::string& place) {
  value.place = {place};
  for (TomlValue& item : value.items) set_place(item, place);
}

// What is not a TOML value is a string, since the shell has usually eaten the quotes.
TomlValue parse_value(const std::string& typed) {
  TomlValue value{.kind = kText, .text = typed};
  try {
    TomlValue parsed = parse_toml("value = " + typed, "");
    if (parsed.items.size() == 1) value = std::move(parsed.items[0]);
  } catch (const InputError&) {
    if (typed.starts_with('[') && typed.ends_with(']') && typed.find('[', 1) == std::string::npos) {
      value.kind = kList;
      for (const std::string_view item : split(std::string_view(typed).substr(1, typed.size() - 2), ','))
        value.items.push_back(parse_value(std::string(trimmed(item))));
    }
  }
  if (value.kind != kText) value.text = typed;
  value.from_command_line = true;
  return value;
}

TomlValue& find_or_add(TomlValue& parent, const std::string& part, const std::string& place) {
  if (part.find_first_not_of("0123456789") != std::string::npos) {
    if (parent.kind != kTable) {
      throw InputError::in_file(place, 0, fmt::format("what comes before {} is not a table; check the key", part));
    }
    for (TomlValue& item : parent.items) {
      if (normal_key(item.key) == normal_key(part)) return item;
    }
    return parent.items.emplace_back(TomlValue{.key = part, .place = {place}});
  }
  if (parent.kind == kTable && parent.items.empty()) parent.kind = kList;
  if (parent.kind != kList) throw InputError::in_file(place, 0, "this key is not a list; leave out the index");
  const std::size_t size = parent.items.size();
  const std::size_t index = part.size() < 10 ? std::stoul(part) : size + 1;
  if (index > size) {
    throw InputError::in_file(place, 0, fmt::format("the list has {} entries; the first has the index 0", size));
  }
  return index < size ? parent.items[index] : parent.items.emplace_back(TomlValue{.place = {place}});
}

void assign(const std::string& assignment, const std::string& place, const std::string& advice, TomlValue& job) {
  const std::string text = decode_text(assignment, place);
  const std::size_t equals = text.find('=');
  const std::vector<std::string> parts = split_key(text.substr(0, equals));
  if (equals == std::string::npos || parts.size() > kMaxKeyParts || std::ranges::count(parts, std::string()) > 0) {
    throw InputError::in_file(place, 0, advice);
  }
  TomlValue* target = &job;
  for (const std::string& part : parts) target = &find_or_add(*target, part, place);
  TomlValue value = parse_value(std::string(trimmed(text.substr(equals + 1))));
  value.key = target->key;
  set_place(value, place);
  *target = std::move(value);
}

}  // namespace

void apply_override(const std::string& assignment, TomlValue& job, std::string_view flag, std::string_view shown) {
  assign(assignment, fmt::format("{} {:.80}", flag, shown.empty() ? assignment : shown),
         fmt::format("write key=value, as in {} test.displacement=0.5", flag), job);
}

void apply_override_from(const std::string& place, const std::string& assignment, TomlValue& job) {
  assign(assignment, place, fmt::format("{:.80} sets no key; a key is written as test.displacement is", assignment),
         job);
}

}  // namespace ldpm
