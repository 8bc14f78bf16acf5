#include "server/runner/slurm_runner.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <sstream>
#include <utility>

#include "common/files.h"
#include "common/text.h"
#include "server/log.h"
#include "server/runner/process.h"

namespace ldpm {
namespace {

using namespace std::chrono_literals;

constexpr auto kPollInterval = 2s;
constexpr auto kPatience = 120s;
constexpr int kLeastMinutes = 10;

// A worker on a node that Slurm has given up may still hold the lock, so the next one waits for it.
constexpr const char* kScript = "#!/bin/sh\nflock lock true\nexec \"$@\"\n";

bool has_ended(std::string_view state) {
  constexpr std::string_view kEnds[] = {"BOOT_FAIL", "CANCELLED",     "COMPLETED", "DEADLINE", "FAILED",
                                        "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"};
  return std::ranges::count(kEnds, state) > 0;
}

// Whether the same command may well work later.
bool is_passing(const std::string& errors) {
  const std::string lower = lower_case(errors);
  constexpr const char* kSigns[] = {"unable to contact", "timed out", "temporarily", "maxsubmit"};
  return std::ranges::any_of(kSigns, [&](const char* sign) { return lower.find(sign) != std::string::npos; });
}

// FNV-1a of the folder's place keeps the jobs of two servers apart, and is the same in every version.
std::string name_of(const JobFolder& folder) {
  std::uint32_t hash = 2166136261;
  for (const unsigned char byte : std::filesystem::weakly_canonical(folder.root).parent_path().string())
    hash = (hash ^ byte) * 16777619;
  return fmt::format("ldpm-{}-{:08x}", folder.root.filename().string(), hash);
}

}  // namespace

class SlurmRunner::BatchJob : public Run {
 public:
  // The runner's mutex is held.
  BatchJob(SlurmRunner& runner, std::string name, Ticket ticket) : runner_(runner), name_(std::move(name)) {
    runner.tickets_[name_] = std::move(ticket);
    runner.has_news_ = true;
    runner.wake_.notify_one();
  }

  std::optional<Ending> ending() override {
    const std::lock_guard lock(runner_.mutex_);
    if (const auto ticket = runner_.tickets_.find(name_); !ending_ && ticket->second.ending) {
      ending_ = ticket->second.ending;
      runner_.tickets_.erase(ticket);
    }
    return ending_;
  }

  bool is_waiting() const override {
    const std::lock_guard lock(runner_.mutex_);
    const auto state = runner_.states_.find(name_);
    return state == runner_.states_.end() || state->second == "PENDING" || state->second == "SUSPENDED";
  }

  void interrupt() override {
    const std::lock_guard lock(runner_.mutex_);
    runner_.tickets_.at(name_).wants_cancel = runner_.has_news_ = true;
    runner_.wake_.notify_one();
  }

  // Slurm follows its own SIGTERM with SIGKILL.
  void kill() override {}

 private:
  SlurmRunner& runner_;
  std::string name_;
  std::optional<Ending> ending_;
};

SlurmRunner::SlurmRunner(WorkerCommand worker, std::vector<std::string> options)
    : worker_(std::move(worker)), options_(std::move(options)) {
  std::string error;
  const std::optional<States> states = ask_states(error);
  if (!states) throw std::runtime_error("--runner slurm needs a working squeue: " + error);
  states_ = *states;
  thread_ = std::thread(&SlurmRunner::loop, this);
}

SlurmRunner::~SlurmRunner() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

std::unique_ptr<Run> SlurmRunner::start(const JobFolder& folder, const Allowance& allowance) {
  const JobFolder absolute{std::filesystem::absolute(folder.root)};
  replace_file(absolute.batch_script(), kScript);
  const std::string name = name_of(folder);
  // A job that runs out of Slurm's time saves a checkpoint, and is handed in again.
  const auto minutes =
      kLeastMinutes + std::llround(std::min(1e6, 4 * allowance.estimated_cpu_seconds / allowance.threads / 60));
  std::vector<std::string> words = {"sbatch",
                                    "--nodes=1",
                                    "--ntasks=1",
                                    fmt::format("--cpus-per-task={}", allowance.threads),
                                    fmt::format("--mem={}M", 256 + (2 * allowance.estimated_bytes >> 20)),
                                    fmt::format("--time={}", minutes),
                                    fmt::format("--time-min={}", kLeastMinutes)};
  words.insert(words.end(), options_.begin(), options_.end());
  words.insert(words.end(),
               {"--job-name=" + name, "--no-requeue", "--chdir=" + absolute.root.string(), "--open-mode=append",
                "--output=" + folder.log().filename().string(), absolute.batch_script()});
  std::ranges::copy(worker_.words_for(absolute, allowance.threads), std::back_inserter(words));
  const std::lock_guard lock(mutex_);
  return std::make_unique<BatchJob>(*this, name, Ticket{.submission = std::move(words)});
}

std::unique_ptr<Run> SlurmRunner::adopt(const JobFolder& folder) {
  const std::string name = name_of(folder);
  const std::lock_guard lock(mutex_);
  const auto state = states_.find(name);
  return state == states_.end() || has_ended(state->second) ? nullptr
                                                            : std::make_unique<BatchJob>(*this, name, Ticket{});
}

std::optional<SlurmRunner::States> SlurmRunner::ask_states(std::string& error) {
  const CommandResult result =
      run_command({"squeue", "--me", "--all", "--noheader", "--states=all", "--sort=i", "--format=%T %j"}, kPatience);
  error = trimmed(result.errors);
  if (!result.succeeded) return std::nullopt;
  States states;
  std::istringstream lines(result.output);
  for (std::string state, name; lines >> state && std::getline(lines >> std::ws, name);) {
    std::string& known = states[name];
    if (known.empty() || has_ended(known)) known = state;
  }
  return states;
}

void SlurmRunner::loop() {
  std::unique_lock lock(mutex_);
  while (!stopping_) {
    wake_.wait_for(lock, kPollInterval, [&] { return stopping_ || has_news_; });
    has_news_ = false;
    std::vector<std::string> names;
    for (const auto& [name, ticket] : tickets_) {
      if (!ticket.ending) names.push_back(name);
    }
    if (names.empty() || stopping_) continue;
    lock.unlock();
    std::string error;
    const std::optional<States> states = ask_states(error);
    if (!states) log_warning("Slurm does not answer; its jobs are taken to go on", {{"error", error}});
    lock.lock();
    if (!states) continue;
    states_ = *states;
    for (const std::string& name : names) tend(name, *states, lock);
  }
}

// Only a ticket that has its ending is ever removed, so this one stays while the lock is let go.
void SlurmRunner::tend(const std::string& name, const States& states, std::unique_lock<std::mutex>& lock) {
  const auto unlocked = [&](std::vector<std::string> command) {
    lock.unlock();
    CommandResult result = run_command(std::move(command), kPatience);
    lock.lock();
    return result;
  };
  Ticket& ticket = tickets_.at(name);
  const std::string state = states.contains(name) ? states.at(name) : "";
  if (!state.empty() && !has_ended(state)) {
    ticket.submission.clear();  // An sbatch that timed out may have got through.
    if (ticket.wants_cancel && unlocked({"scancel", "--me", "--name=" + name}).succeeded) ticket.wants_cancel = false;
  } else if (ticket.submission.empty() || ticket.wants_cancel) {
    ticket.ending = {state.empty() ? "is gone from Slurm's queue" : "ended in Slurm as " + state,
                     state == "OUT_OF_MEMORY" ? Ending::Cause::kOutOfMemory : Ending::Cause::kUnknown};
  } else if (const CommandResult result = unlocked(ticket.submission); result.succeeded) {
    ticket.submission.clear();
  } else if (is_passing(result.errors)) {
    log_warning("Slurm takes no job for now", {{"error", std::string(trimmed(result.errors))}});
  } else {
    ticket.ending = {"was refused by Slurm: " + std::string(trimmed(result.errors))};
  }
}

}  // namespace ldpm
