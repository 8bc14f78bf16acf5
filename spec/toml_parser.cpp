#include "spec/toml_parser.h"

// Compiled in, because the assertions of the shared library abort on some malformed files that the parser goes on to
// refuse properly.
#define TOML_ASSERT(condition) static_assert(true)
#define TOML_ENABLE_FORMATTERS 0
#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <system_error>

#include "common/files.h"
#include "common/input_error.h"
#include "common/text.h"
#include "spec/toml_screen.h"

namespace ldpm {
namespace {

TomlValue convert(const toml::node& node, const std::string& file) {
  using enum TomlValue::Kind;
  TomlValue value{.place = fmt::format("{}:{}", file, node.source().begin.line)};
  if (const toml::table* table = node.as_table()) {
    std::vector<std::pair<const toml::key*, const toml::node*>> members;
    for (const auto& [key, member] : *table) members.emplace_back(&key, &member);
    std::ranges::sort(members, [](auto a, auto b) { return a.first->source().begin < b.first->source().begin; });
    for (const auto& [key, member] : members) value.items.emplace_back(convert(*member, file)).key = key->str();
  } else if (const toml::array* list = node.as_array()) {
    value.kind = kList;
    for (const toml::node& item : *list) value.items.push_back(convert(item, file));
  } else if (node.is_string()) {
    value.kind = kText;
    value.text = node.as_string()->get();
  } else if (node.is_floating_point()) {
    value.kind = kReal;
    value.real = node.as_floating_point()->get();
  } else if (node.is_integer() || node.is_boolean()) {
    value.kind = node.is_integer() ? kInteger : kBoolean;
    value.integer = node.is_integer() ? node.as_integer()->get() : node.as_boolean()->get();
  } else {
    value.kind = kDate;
  }
  return value;
}

std::string_view line_of(std::string_view text, unsigned line) {
  for (; line > 1 && text.find('\n') != std::string_view::npos; --line) text.remove_prefix(text.find('\n') + 1);
  return trimmed(text.substr(0, text.find('\n')));
}

// The parser says what it saw; this guesses what the writer meant.
std::string_view remedy(std::string_view line, std::string_view cause) {
  const auto holds = [](std::string_view text, std::string_view part) { return text.find(part) != text.npos; };
  if (holds(cause, "redefine")) return "give each key and table once";
  if (holds(line, "\\")) return "write a path with / or in 'single quotes'";
  if (!holds(line, "=")) return "write key = value or [table], close every [ and \", and start a comment with #";
  const std::string_view value = trimmed(line.substr(0, line.find('#', line.find('='))).substr(line.find('=') + 1));
  if (value.empty()) return "give the key a value or remove it";
  if (holds(value, ",") && value.find_first_not_of("0123456789,.+- ") == value.npos) {
    return "write a number with a decimal point (0.5), and a list in brackets ([1, 2, 3])";
  }
  if (value.find_first_not_of("0123456789.+-eE") == value.npos) return "write a number as in 5, 0.5 or 5e-3";
  return "put words and numbers with units in quotes (\"box\", \"30 GPa\"), and close every [ and \"";
}

}  // namespace

TomlValue parse_toml(std::string_view text, const std::string& file) {
  const std::string screened = screen_toml(text, file);
  try {
    TomlValue root = convert(toml::parse(screened), file);
    root.place = file;
    return root;
  } catch (const toml::parse_error& error) {
    const unsigned number = error.source().begin.line;
    const std::string_view line = line_of(screened, number);
    std::string_view cause = error.description();
    if (cause.starts_with("Error while parsing")) cause.remove_prefix(cause.find(": ") + 2);
    throw InputError::in_file(
        file, number, fmt::format("`{:.60}` is not valid TOML ({:.120}); {}", line, cause, remedy(line, cause)));
  }
}

TomlValue read_toml_file(const std::filesystem::path& path) {
  try {
    return parse_toml(decode_text(read_file(path, kMaxTomlBytes), path), path);
  } catch (const std::system_error& error) {
    throw InputError::in_file(path, 0,
                              error.code() == std::errc::file_too_large
                                  ? "the file is larger than the limit of 1 MiB; check that it is the right one"
                                  : "cannot read the file (" + error.code().message() + "); check its path");
  }
}

std::string normal_key(std::string_view typed) {
  std::string key = lower_case(trimmed(typed));
  std::ranges::replace_if(
      key, [](char letter) { return letter == '-' || letter == ' '; }, '_');
  return key;
}

}  // namespace ldpm
