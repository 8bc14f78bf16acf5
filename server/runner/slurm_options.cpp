#include "server/runner/slurm_options.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <stdexcept>

#include "common/text.h"

namespace ldpm {
namespace {

// Slurm may cut a job's time down to this to start it sooner. Much less would not reach the first checkpoint.
constexpr std::int64_t kLeastMinutes = 10;

struct KnownOption {
  std::string_view name;
  std::string_view shortest;  // sbatch takes any beginning that fits only one option.
  char letter = 0;
  bool is_allowed = true;
};

constexpr KnownOption kKnownOptions[] = {{"clusters", "cluster", 'M'},
                                         {"partition", "part", 'p'},
                                         {"time", "time", 't'},
                                         {"time-min", "time-"},
                                         {"mem", "mem"},
                                         {"mem-per-cpu", "mem-per-c"},
                                         {"mem-per-gpu", "mem-per-g"},
                                         {"cpus-per-gpu", "cpus-per-g"},
                                         {"array", "ar", 'a', false},
                                         {"help", "he", 'h', false},
                                         {"test-only", "te", 0, false},
                                         {"uid", "ui", 0, false},
                                         {"usage", "usa", 0, false},
                                         {"version", "vers", 'V', false},
                                         {"wait", "wait", 'W', false},
                                         {"wrap", "wr", 0, false}};

const KnownOption* find_known(std::string_view flag) {
  const auto* found = std::ranges::find_if(kKnownOptions, [&](const KnownOption& option) {
    if (!flag.starts_with("--")) return flag.size() == 2 && flag[1] == option.letter;
    return option.name.starts_with(flag.substr(2)) && flag.substr(2).starts_with(option.shortest);
  });
  return found == std::end(kKnownOptions) ? nullptr : found;
}

// "--partition short", as it stands in a batch script, is two words to sbatch.
std::vector<std::string> split_words(const std::vector<std::string>& options) {
  std::vector<std::string> words;
  for (const std::string& option : options) {
    const std::string_view text = trimmed(option);
    const std::size_t gap = text.find_first_of(" =");
    if (text.starts_with('-') && gap != std::string_view::npos && text[gap] == ' ') {
      words.emplace_back(text.substr(0, gap));
      words.emplace_back(trimmed(text.substr(gap)));
    } else if (!text.empty()) {
      words.emplace_back(text);
    }
  }
  return words;
}

std::uint64_t mebibytes_for(const Allowance& allowance) { return 256 + (2 * allowance.estimated_bytes >> 20); }

}  // namespace

std::optional<std::int64_t> parse_slurm_seconds(std::string_view text) {
  std::vector<std::int64_t> parts;
  bool has_days = false;
  for (const char *next = text.data(), *end = next + text.size();; ++next) {
    std::uint32_t part = 0;
    const auto [stop, error] = std::from_chars(next, end, part);
    if (error != std::errc()) return std::nullopt;
    parts.push_back(part);
    next = stop;
    if (next == end) break;
    if (*next == '-' && parts.size() == 1) {
      has_days = true;
    } else if (*next != ':') {
      return std::nullopt;
    }
  }
  constexpr std::int64_t kUnits[] = {86400, 3600, 60, 1};
  if (parts.size() > (has_days ? 4 : 3)) return std::nullopt;
  std::size_t unit = has_days ? 0 : parts.size() == 3 ? 1 : 2;
  std::int64_t seconds = 0;
  for (const std::int64_t part : parts) seconds += part * kUnits[unit++];
  return seconds;
}

std::optional<std::int64_t> parse_slurm_limit(std::string_view text) {
  const std::string word = lower_case(text);
  if (word == "infinite" || word == "unlimited" || word == "-1") return kNoTimeLimit;
  const std::optional<std::int64_t> seconds = parse_slurm_seconds(text);
  if (!seconds) return std::nullopt;
  return *seconds == 0 ? kNoTimeLimit : std::min(kNoTimeLimit, (*seconds + 59) / 60);
}

SlurmOptions::SlurmOptions(const std::vector<std::string>& options) : words_(split_words(options)) {
  for (std::size_t i = 0; i < words_.size(); ++i) {
    const std::string& word = words_[i];
    if (!word.starts_with('-')) {
      throw std::runtime_error(
          fmt::format("--slurm-option={}: this is no option of sbatch; write it as in --slurm-option=--qos=low", word));
    }
    const bool is_long = word.starts_with("--");
    const std::string flag = word.substr(0, is_long ? word.find('=') : 2);
    std::string value = word.substr(std::min(word.size(), flag.size() + (is_long ? 1 : 0)));
    if (word == flag && i + 1 < words_.size() && !words_[i + 1].starts_with('-')) value = words_[++i];
    const KnownOption* known = find_known(flag);
    if (known == nullptr) continue;
    if (!known->is_allowed) {
      throw std::runtime_error(fmt::format(
          "--slurm-option={}: with --{}, sbatch would not hand in one job that the server can follow; leave it out",
          word, known->name));
    }
    take(known->name, value);
  }
}

void SlurmOptions::take(std::string_view name, const std::string& value) {
  if (name == "clusters") clusters_ = value;
  if (name == "partition") partitions_ = value;
  if (name == "cpus-per-gpu") sets_cores_ = true;
  if (name.starts_with("mem")) memory_option_ = fmt::format("--{}={}", name, value);
  if (!name.starts_with("time")) return;
  const std::optional<std::int64_t> minutes = parse_slurm_limit(value);
  if (!minutes) {
    throw std::runtime_error(
        fmt::format("--slurm-option=--{}={}: this is no time; give minutes, or [DAYS-]HH:MM:SS", name, value));
  }
  (name == "time" ? minutes_ : least_minutes_) = minutes;
}

std::int64_t SlurmOptions::wanted_minutes(const Allowance& allowance) const {
  const double estimate = allowance.estimated_cpu_seconds / allowance.threads / 60;
  return minutes_.value_or(kLeastMinutes + std::llround(std::min(1e6, 4 * estimate)));
}

std::vector<std::string> SlurmOptions::flags_for(const Allowance& allowance, std::int64_t most_minutes) const {
  const std::int64_t minutes = std::min(wanted_minutes(allowance), most_minutes);
  const std::int64_t floor = least_minutes_.value_or(kNoTimeLimit) == kNoTimeLimit ? 1 : *least_minutes_;
  std::vector<std::string> flags = {"--nodes=1", "--ntasks=1"};
  if (!sets_cores_) flags.push_back(fmt::format("--cpus-per-task={}", allowance.threads));
  if (memory_option_.empty()) flags.push_back(fmt::format("--mem={}M", mebibytes_for(allowance)));
  if (!minutes_) flags.push_back(fmt::format("--time={}", std::max(minutes, floor)));
  if (!least_minutes_) flags.push_back(fmt::format("--time-min={}", std::min(kLeastMinutes, minutes)));
  flags.insert(flags.end(), words_.begin(), words_.end());
  return flags;
}

std::string SlurmOptions::memory_advice(std::optional<Allowance> allowance) const {
  const std::string cause = "Slurm killed the worker for using more memory than ";
  const std::string remedy = "; use a smaller specimen, or ask the server's admin to ";
  if (!memory_option_.empty()) {
    return fmt::format("{}--slurm-option={} allows{}raise that option", cause, memory_option_, remedy);
  }
  return fmt::format(
      "{}{}{}give jobs more with --slurm-option=--mem=SIZE", cause,
      allowance ? fmt::format("the {} MiB that the job asked for", mebibytes_for(*allowance)) : "the job asked for",
      remedy);
}

}  // namespace ldpm
