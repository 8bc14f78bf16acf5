#include "core/geometry/import/inp_scanner.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/input_error.h"
#include "common/text.h"
#include "core/geometry/import/data_file.h"

namespace ldpm {
namespace {

bool is_letter(char letter) { return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z'); }

std::vector<std::string> fields_of(std::string_view line) {
  std::vector<std::string> fields(1);
  bool quoted = false;
  for (const char letter : lower_case(line)) {
    if (letter == '"') {
      quoted = !quoted;
    } else if (letter == ',' && !quoted) {
      fields.emplace_back();
    } else {
      fields.back() += letter;
    }
  }
  for (std::string& field : fields) field = std::string(trimmed(field));
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

std::string without_blanks(std::string text) {
  std::erase_if(text, [](char letter) { return letter == ' ' || letter == '\t'; });
  return text;
}

}  // namespace

std::optional<double> parse_inp_number(std::string_view field) {
  if (field.empty()) return 0;
  if (const std::optional<double> plain = parse_number(field)) return plain;
  std::string text(field);
  if (const std::size_t letter = text.find_first_of("dD"); letter != std::string::npos) {
    text[letter] = 'e';
  } else if (const std::size_t sign = text.find_first_of("+-", 1); sign != std::string::npos && text.find('.') < sign) {
    text.insert(sign, "e");
  }
  return parse_number(text);
}

InpScanner::InpScanner(std::string_view bytes, std::string file)
    : file_(std::move(file)), text_(with_plain_spaces(decode_text(bytes, file_))) {
  advance();
}

void InpScanner::advance() {
  current_ = ahead_;
  line_ = line_ahead_;
  ahead_ = {};
  while (ahead_.empty() && offset_ < text_.size()) {
    const std::string_view rest = std::string_view(text_).substr(offset_);
    const std::string_view whole = rest.substr(0, rest.find('\n'));
    offset_ += whole.size() + 1;
    ++line_ahead_;
    if (!trimmed(whole).starts_with("**")) ahead_ = trimmed(whole);
  }
}

bool InpScanner::next_keyword() {
  while (!ahead_.empty() && !ahead_.starts_with('*')) advance();
  if (ahead_.empty()) return false;
  advance();
  const unsigned first_line = line_;
  spelling_ = excerpt_of(trimmed(current_.substr(0, current_.find(','))));
  std::string whole(current_);
  // Some programs leave a comma at the end of a line that does not go on.
  while (ends_in_comma() && !ahead_.empty() && is_letter(ahead_.front())) {
    advance();
    whole += current_;
  }
  line_ = first_line;
  const std::vector<std::string> fields = fields_of(without_blanks(std::move(whole)));
  keyword_ = fields.front().substr(1);
  parameters_.clear();
  for (std::size_t i = 1; i < fields.size(); ++i) {
    const std::size_t equals = fields[i].find('=');
    if (fields[i].empty()) continue;
    parameters_[fields[i].substr(0, equals)] = equals == std::string::npos ? "" : fields[i].substr(equals + 1);
  }
  return true;
}

std::string InpScanner::value_of(const std::string& parameter) const {
  return has(parameter) ? parameters_.at(parameter) : "";
}

void InpScanner::allow_only(std::initializer_list<std::string_view> parameters) const {
  for (const auto& [name, value] : parameters_) {
    if (std::ranges::count(parameters, name) > 0) continue;
    if (name == "input") refuse("refers to another file; write the whole mesh into this one");
    refuse(fmt::format("the parameter \"{}\" of {} is not read, and may change the mesh; export the mesh without it",
                       excerpt_of(name), spelling_));
  }
}

bool InpScanner::next_data() {
  if (ahead_.empty() || ahead_.starts_with('*')) return false;
  advance();
  fields_ = fields_of(current_);
  return true;
}

std::vector<double> InpScanner::numbers() const {
  std::vector<double> numbers;
  for (const std::string& field : fields_) {
    const std::optional<double> number = parse_inp_number(field);
    if (!number) {
      refuse(fmt::format("entry {} is not a number; {}", numbers.size() + 1,
                         field.starts_with('<') ? "*Parameter is not read, so write the value itself"
                                                : "write decimal points, and commas between entries"));
    }
    numbers.push_back(*number);
  }
  return numbers;
}

void InpScanner::refuse_line(unsigned line, const std::string& message) const {
  throw InputError::in_file(file_, line, message);
}

}  // namespace ldpm
