#include "spec/job_files/selector.h"

#include <fmt/core.h>

#include <charconv>

#include "common/input_error.h"
#include "common/text.h"

namespace ldpm {
namespace {

constexpr std::size_t kMaxRanges = 1000;
constexpr std::uint64_t kMaxNumber = 999'999'999'999'999'999;

std::optional<std::uint64_t> whole_number(std::string_view text) {
  text = trimmed(text);
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc() && end == text.end() && number <= kMaxNumber ? std::optional(number) : std::nullopt;
}

NumberRange parse_range(std::string_view text, const std::string& place) {
  const std::size_t dash = text.find('-');
  const auto first = whole_number(text.substr(0, dash));
  const auto last = dash == std::string_view::npos ? first : whole_number(text.substr(dash + 1));
  if (!first || !last) {
    throw InputError::at_key(
        place, fmt::format("has \"{}\", which is not a whole number or a range such as 3-8", text.substr(0, 40)));
  }
  if (*first > *last) {
    throw InputError::at_key(place, fmt::format("has {0}-{1}, which runs backwards; write {1}-{0}", *first, *last));
  }
  return {*first, *last};
}

Selector::Kind kind_of(std::string_view text) {
  using enum Selector::Kind;
  const std::string word = lower_case(trimmed(text));
  if (word.find_first_not_of("0123456789,- ") == std::string::npos) return kJobs;
  if (word == "last") return kLastJob;
  return word[0] == 's' && whole_number(word.substr(1)) ? kStudyId : kStudyName;
}

}  // namespace

std::vector<NumberRange> parse_ranges(std::string_view text, const std::string& place) {
  std::vector<NumberRange> ranges;
  for (const std::string_view part : split(text, ',')) {
    if (ranges.size() == kMaxRanges) {
      throw InputError::at_key(place, fmt::format("has more than {} parts; join some into ranges", kMaxRanges));
    }
    ranges.push_back(parse_range(part, place));
  }
  return ranges;
}

Selector parse_selector(std::string_view text) {
  using enum Selector::Kind;
  text = trimmed(text);
  Selector selector{.kind = kind_of(text)};
  if (selector.kind == kJobs) selector.jobs = parse_ranges(text, "the list of jobs");
  if (selector.kind == kStudyId) selector.study_id = whole_number(text.substr(1)).value_or(0);
  if (selector.kind == kStudyName) selector.study_name = decode_text(text, "the study's name");
  return selector;
}

std::optional<std::uint64_t> Selector::fit_id() const {
  return lower_case(study_name).starts_with('f') ? whole_number(std::string_view(study_name).substr(1)) : std::nullopt;
}

bool can_name_study(std::string_view text) { return kind_of(text) == Selector::Kind::kStudyName; }

}  // namespace ldpm
