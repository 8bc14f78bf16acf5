#include "server/runner/slurm_commands.h"

#include <pwd.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <span>
#include <sstream>

#include "common/text.h"

namespace ldpm {
namespace {

constexpr std::chrono::seconds kPatience{120};
constexpr std::size_t kMostComplaintBytes = 600;

// Filters that would hide our jobs, and defaults that clash with our flags. The rest of SBATCH_*, such as the account,
// is how many sites set up their users.
bool is_unwanted(std::string_view variable) {
  constexpr std::string_view kBeginnings[] = {
      "SQUEUE_",      "SCANCEL_",      "SINFO_",        "SBATCH_ARRAY_INX=", "SBATCH_CPUS_PER_", "SBATCH_MEM_PER_",
      "SBATCH_WAIT=", "SBATCH_ERROR=", "SBATCH_INPUT=", "SBATCH_REQUEUE=",   "SBATCH_SIGNAL="};
  return std::ranges::any_of(kBeginnings, [&](std::string_view beginning) { return variable.starts_with(beginning); });
}

std::string option_or_variable(const std::string& option, std::initializer_list<const char*> variables) {
  if (!option.empty()) return option;
  for (const char* variable : variables) {
    if (const char* value = std::getenv(variable); value != nullptr && *value != '\0') return value;
  }
  return "";
}

std::string user_name() {
  const passwd* entry = ::getpwuid(::getuid());
  return entry != nullptr ? entry->pw_name : std::to_string(::getuid());
}

bool mentions_any(const std::string& text, std::span<const std::string_view> signs) {
  return std::ranges::any_of(signs, [&](std::string_view sign) { return text.find(sign) != std::string::npos; });
}

}  // namespace

bool SlurmJob::has_ended() const {
  constexpr std::string_view kEnds[] = {"BOOT_FAIL", "CANCELLED",     "COMPLETED", "DEADLINE", "FAILED",
                                        "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"};
  return std::ranges::count(kEnds, state) > 0;
}

Refusal kind_of_refusal(const std::string& errors) {
  // "Requested node configuration is not available" is not here: nodes that are down can be its cause.
  constexpr std::string_view kFinal[] = {
      "unrecognized option", "invalid option",    "is ambiguous",    "requires an argument", "mutually exclusive",
      "error: invalid --",   "invalid partition", "invalid account", "invalid qos",          "invalid feature",
      "invalid generic",     "invalid node name", "invalid wckey",   "can not be satisfied", "reservation is invalid"};
  constexpr std::string_view kTooLong[] = {"invalid time-min", "time limit is invalid", "maxwall"};
  const std::string text = lower_case(errors);
  if (mentions_any(text, kFinal)) return Refusal::kFinal;
  return mentions_any(text, kTooLong) ? Refusal::kTooLong : Refusal::kPassing;
}

std::string complaint_of(const CommandResult& result) {
  std::string text;
  std::istringstream lines(result.errors);
  for (std::string line; std::getline(lines, line);) {
    constexpr std::string_view kMark = ": error: ";
    if (const std::size_t mark = line.find(kMark); mark != std::string::npos) line.erase(0, mark + kMark.size());
    if (!trimmed(line).empty()) text.append(text.empty() ? "" : "; ").append(trimmed(line));
  }
  if (text.empty()) return "it gave no reason";
  // A site's own plug-in may say anything, in any encoding.
  std::erase_if(text, [](unsigned char byte) { return byte < ' '; });
  text = decode_text(text, "");
  if (text.size() <= kMostComplaintBytes) return text;
  std::size_t cut = kMostComplaintBytes;
  while ((text[cut] & 0xC0) == 0x80) --cut;
  return text.substr(0, cut) + "...";
}

SlurmCommands::SlurmCommands(const SlurmOptions& options)
    : user_(user_name()),
      clusters_(option_or_variable(options.clusters(), {"SLURM_CLUSTERS", "SBATCH_CLUSTERS"})),
      partitions_(option_or_variable(options.partitions(), {"SBATCH_PARTITION"})) {
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view variable = *entry;
    if (is_unwanted(variable)) unwanted_variables_.emplace_back(variable.substr(0, variable.find('=')));
  }
}

std::optional<SlurmQueue> SlurmCommands::queue(std::string& error) const {
  const CommandResult result =
      run("squeue", {"--user=" + user_, "--all", "--noheader", "--states=all", "--sort=i", "--format=%T %j %M %r"});
  if (!result.succeeded) {
    error = complaint_of(result);
    return std::nullopt;
  }
  SlurmQueue queue;
  std::istringstream lines(result.output);
  for (std::string line; std::getline(lines, line);) {
    SlurmJob job;
    std::string name;
    std::string time;
    std::istringstream words(line);
    std::getline(words >> job.state >> name >> time >> std::ws, job.reason);
    job.seconds_run = parse_slurm_seconds(time);
    std::erase_if(job.reason, [](unsigned char byte) { return byte < ' ' || byte > '~'; });
    if (const auto known = queue.find(name); known == queue.end() || known->second.has_ended()) queue[name] = job;
  }
  return queue;
}

std::int64_t SlurmCommands::most_minutes() const {
  std::vector<std::string> arguments = {"--noheader", "--format=%P %l"};
  arguments.push_back(partitions_.empty() ? "--all" : "--partition=" + partitions_);
  std::int64_t most = 0;
  std::istringstream lines(run("sinfo", arguments).output);
  for (std::string line; std::getline(lines, line);) {
    std::string partition;
    std::string limit;
    std::istringstream(line) >> partition >> limit;
    const bool is_default = partition.ends_with('*');
    if (is_default || !partitions_.empty()) most = std::max(most, parse_slurm_limit(limit).value_or(0));
  }
  return most > 0 ? most : kNoTimeLimit;
}

CommandResult SlurmCommands::run(const char* program, const std::vector<std::string>& arguments) const {
  std::vector<std::string> words = {"env"};
  for (const std::string& variable : unwanted_variables_) words.insert(words.end(), {"-u", variable});
  words.emplace_back(program);
  if (!clusters_.empty()) words.push_back("--clusters=" + clusters_);
  words.insert(words.end(), arguments.begin(), arguments.end());
  return run_command(std::move(words), kPatience);
}

}  // namespace ldpm
