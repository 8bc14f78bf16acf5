#include "core/geometry/import/data_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <system_error>

#include "common/files.h"
#include "common/input_error.h"
#include "common/text.h"

namespace ldpm {
namespace {

constexpr std::size_t kMaxFileBytes = std::size_t{1} << 30;
constexpr std::string_view kBlank = " \t\f\v";

}  // namespace

std::string with_plain_spaces(std::string text) {
  for (std::size_t at = 0; (at = text.find("\u00A0", at)) != std::string::npos;) text[at] = text[at + 1] = ' ';
  return text;
}

std::string excerpt_of(std::string_view word) {
  std::string shown(word.substr(0, 40));
  std::ranges::replace_if(
      shown, [](unsigned char letter) { return letter < ' ' || letter > '~'; }, '?');
  return shown;
}

DataFile::DataFile(const std::filesystem::path& root, std::string name) : name_(std::move(name)) {
  try {
    text_ = with_plain_spaces(decode_text(read_file(root / name_, kMaxFileBytes), name_));
  } catch (const std::system_error& error) {
    refuse(error.code() == std::errc::file_too_large ? "is over the limit of 1 GiB; use a coarser mesh"
                                                     : "cannot be read: " + error.code().message());
  }
}

bool DataFile::next_line() {
  while (offset_ < text_.size()) {
    const std::string_view rest = std::string_view(text_).substr(offset_);
    const std::string_view whole = rest.substr(0, rest.find('\n'));
    offset_ += whole.size() + 1;
    ++line_;
    const std::size_t comment = std::min({whole.find('#'), whole.find("//"), whole.size()});
    if (comment < whole.size()) note_comment(whole.substr(comment));
    content_ = trimmed(whole.substr(0, comment));
    if (!content_.empty()) return true;
  }
  return false;
}

void DataFile::note_comment(std::string_view comment) {
  constexpr std::string_view kLead = "number of ";
  const std::string lower = lower_case(comment);
  const std::size_t lead = lower.find(kLead);
  if (lead == std::string::npos) return;
  const std::string_view statement = std::string_view(lower).substr(lead + kLead.size());
  const std::size_t colon = statement.find(':');
  if (colon == std::string_view::npos) return;
  if (const auto count = parse_number(trimmed(statement.substr(colon + 1)))) {
    stated_counts_.push_back({std::string(trimmed(statement.substr(0, colon))), *count, line_});
  }
}

std::size_t DataFile::column_count() const {
  std::size_t count = 0;
  for (std::size_t at = 0; at < content_.size(); ++count)
    at = content_.find_first_not_of(kBlank, content_.find_first_of(kBlank, at));
  return count;
}

void DataFile::read_numbers(std::span<double> numbers, std::string_view columns) const {
  std::size_t count = 0;
  for (std::string_view rest = content_; !rest.empty(); ++count) {
    const std::string_view word = rest.substr(0, rest.find_first_of(kBlank));
    rest = trimmed(rest.substr(word.size()));
    const std::optional<double> number = parse_number(word);
    if (!number) {
      refuse(fmt::format("\"{}\" is not a number; a line has {}, with decimal points and spaces between them",
                         excerpt_of(word), columns));
    }
    if (count < numbers.size()) numbers[count] = *number;
  }
  if (count != numbers.size()) {
    refuse(fmt::format("expected {} columns ({}) but found {}; correct the line or export the mesh again",
                       numbers.size(), columns, count));
  }
}

void DataFile::check_stated_count(std::string_view things, std::size_t count) const {
  for (const StatedCount& stated : stated_counts_) {
    if (stated.things != things || stated.count == static_cast<double>(count)) continue;
    refuse_line(stated.line, fmt::format("the header promises {} {} but the file has {}; it may be cut short, so copy "
                                         "or export it again",
                                         stated.count, things, count));
  }
}

void DataFile::refuse_line(unsigned line, const std::string& message) const {
  throw InputError::in_file(name_, line, message);
}

}  // namespace ldpm
