#include "server/runner/slurm_runner.h"

#include <algorithm>
#include <utility>

#include "server/base/log.h"
#include "server/runner/slurm_folder.h"

namespace ldpm {
namespace {

using namespace std::chrono_literals;

constexpr auto kPollInterval = 2s;
constexpr auto kLongestPause = 30s;
// How long to wait for files that are known to be there: twice NFS's longest caching of a folder.
constexpr auto kFilePatience = 120s;
// The same for the outcome of a worker that may have died without one.
constexpr auto kOutcomePatience = 5s;

// A value that the runner's thread sets and the scheduler's reads.
template <class Value>
class Shared {
 public:
  Value get() const {
    const std::lock_guard lock(mutex_);
    return value_;
  }
  void set(Value value) {
    const std::lock_guard lock(mutex_);
    value_ = std::move(value);
  }

 private:
  mutable std::mutex mutex_;
  Value value_{};
};

}  // namespace

struct SlurmRunner::Ticket {
  JobFolder folder;
  std::string name;
  std::optional<Allowance> allowance;  // Empty if an earlier server started it.

  std::atomic<bool> wants_cancel = false;
  std::atomic<double> seconds_run = 0;
  Shared<std::string> wait_reason;
  Shared<std::optional<Ending>> ending;

  // Only for the runner's thread.
  bool is_handed_in = false;
  bool was_seen_alive = false;
  bool is_cancelled = false;
  BackOff cancels;
  std::optional<Clock::time_point> refused_at;
  std::optional<Clock::time_point> ended_at;
};

class SlurmRunner::BatchJob : public Run {
 public:
  BatchJob(SlurmRunner& runner, std::shared_ptr<Ticket> ticket) : runner_(runner), ticket_(std::move(ticket)) {}

  std::optional<Ending> ending() override { return ticket_->ending.get(); }
  std::optional<double> seconds_run() const override { return ticket_->seconds_run.load(); }
  std::string wait_reason() const override { return ticket_->wait_reason.get(); }

  void interrupt() override {
    const std::lock_guard lock(runner_.mutex_);
    ticket_->wants_cancel = runner_.has_news_ = true;
    runner_.wake_.notify_one();
  }

  // Slurm follows its own SIGTERM with SIGKILL.
  void kill() override {}

 private:
  SlurmRunner& runner_;
  std::shared_ptr<Ticket> ticket_;
};

void SlurmRunner::BackOff::lengthen() {
  pause = std::clamp<std::chrono::seconds>(2 * pause, kPollInterval, kLongestPause);
  until = Clock::now() + pause;
}

SlurmRunner::SlurmRunner(WorkerCommand worker, const std::vector<std::string>& options)
    : worker_(std::move(worker)), options_(options), slurm_(options_) {
  std::string error;
  std::optional<SlurmQueue> queue = slurm_.queue(error);
  if (!queue) throw std::runtime_error("--runner slurm needs a working squeue: " + error);
  queue_ = std::move(*queue);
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
  write_batch_script(folder);
  return follow(folder, allowance);
}

std::unique_ptr<Run> SlurmRunner::adopt(const JobFolder& folder) {
  const std::string name = batch_job_name(folder);
  {
    const std::lock_guard lock(mutex_);
    const auto listed = queue_.find(name);
    if (listed == queue_.end() || listed->second.has_ended()) return nullptr;
  }
  return follow(folder, std::nullopt);
}

std::unique_ptr<Run> SlurmRunner::recover(const JobFolder& folder) { return follow(folder, std::nullopt); }

std::unique_ptr<Run> SlurmRunner::follow(const JobFolder& folder, std::optional<Allowance> allowance) {
  auto ticket = std::make_shared<Ticket>();
  ticket->folder.root = std::filesystem::absolute(folder.root);
  ticket->name = batch_job_name(folder);
  ticket->allowance = allowance;
  ticket->is_handed_in = !allowance;
  const std::lock_guard lock(mutex_);
  tickets_.push_back(ticket);
  has_news_ = true;
  wake_.notify_one();
  return std::make_unique<BatchJob>(*this, std::move(ticket));
}

void SlurmRunner::loop() {
  std::unique_lock lock(mutex_);
  while (!stopping_) {
    wake_.wait_for(lock, kPollInterval, [&] { return stopping_ || has_news_; });
    has_news_ = false;
    std::erase_if(tickets_, [](const auto& ticket) { return ticket->ending.get().has_value(); });
    if (tickets_.empty() || stopping_) continue;
    std::vector<std::shared_ptr<Ticket>> tickets = tickets_;
    lock.unlock();
    try {
      poll(std::move(tickets));
    } catch (const std::exception& error) {
      log_error("Slurm will be asked again", {{"error", error.what()}});
    }
    lock.lock();
  }
}

void SlurmRunner::poll(std::vector<std::shared_ptr<Ticket>> tickets) {
  std::string silence;
  const std::optional<SlurmQueue> queue = slurm_.queue(silence);
  if (!queue && silence != last_silence_) {
    log_warning("Slurm does not answer; its jobs are taken to go on", {{"error", silence}});
  }
  last_silence_ = silence;
  if (queue) {
    const std::lock_guard lock(mutex_);
    queue_ = *queue;
  }
  most_minutes_.reset();
  // Refused jobs take turns, so one that Slurm never takes holds up no other.
  std::ranges::stable_sort(tickets, {}, [](const auto& ticket) { return ticket->refused_at; });
  for (const auto& ticket : tickets) {
    if (stopping_) return;
    if (queue) {
      const auto listed = queue->find(ticket->name);
      tend(*ticket, listed == queue->end() ? nullptr : &listed->second);
    } else if (ticket->wants_cancel && !ticket->is_handed_in && !ticket->refused_at) {
      ticket->ending.set(Ending{"was never handed to Slurm"});
    } else if (!ticket->is_handed_in) {
      ticket->wait_reason.set("Slurm does not answer: " + silence);
    }
  }
}

void SlurmRunner::tend(Ticket& ticket, const SlurmJob* listed) {
  if (listed != nullptr && !listed->has_ended()) return observe(ticket, *listed);
  // An sbatch that timed out may have got through, and its job may even have ended.
  if (!ticket.is_handed_in && ticket.refused_at && has_started(ticket.folder)) ticket.is_handed_in = true;
  if (ticket.is_handed_in) return conclude(ticket, listed);
  if (ticket.wants_cancel) return ticket.ending.set(Ending{"was never handed to Slurm"});
  if (!ticket.refused_at || refusals_.is_over()) submit(ticket);
}

void SlurmRunner::observe(Ticket& ticket, const SlurmJob& listed) {
  ticket.is_handed_in = ticket.was_seen_alive = true;
  ticket.ended_at.reset();
  if (listed.seconds_run) ticket.seconds_run = static_cast<double>(*listed.seconds_run);
  if (listed.state == "PENDING") {
    const bool has_reason = !listed.reason.empty() && listed.reason != "None";
    ticket.wait_reason.set("pending in Slurm's queue" + (has_reason ? ": " + listed.reason : ""));
  } else {
    ticket.wait_reason.set(listed.state == "SUSPENDED" ? "suspended by Slurm" : "");
    refresh_live_files(ticket.folder);
  }

  if (!ticket.wants_cancel || ticket.is_cancelled || !ticket.cancels.is_over()) return;
  const CommandResult result = slurm_.cancel(ticket.name);
  ticket.is_cancelled = result.succeeded;
  if (result.succeeded) return;
  ticket.cancels.lengthen();
  log_warning("scancel failed, and will be tried again", {{"name", ticket.name}, {"error", complaint_of(result)}});
}

void SlurmRunner::submit(Ticket& ticket) {
  const CommandResult result = submit_within_time_limit(ticket);
  if (result.succeeded) {
    ticket.is_handed_in = true;
    ticket.wait_reason.set("");
    refusals_ = {};
    return;
  }
  const std::string complaint = complaint_of(result);
  // A job that fails loses its checkpoints, so one that has any waits for the admin to mend the options.
  if (kind_of_refusal(result.errors) == Refusal::kFinal && !ticket.allowance->has_checkpoint) {
    return ticket.ending.set(Ending{"was refused by Slurm", Ending::Cause::kRefused,
                                    "Slurm refused the job: " + complaint +
                                        "; ask the server's admin to check --slurm-option against the cluster"});
  }
  if (refusals_.is_over()) refusals_.lengthen();
  ticket.refused_at = Clock::now();
  const std::string reason = "Slurm does not take the job for now: " + complaint;
  if (reason != ticket.wait_reason.get()) {
    log_warning("Slurm does not take a job for now", {{"name", ticket.name}, {"error", complaint}});
  }
  ticket.wait_reason.set(reason);
}

// A job that runs out of Slurm's time saves a checkpoint and is handed in again, so any time limit will do.
CommandResult SlurmRunner::submit_within_time_limit(const Ticket& ticket) {
  const Allowance& allowance = *ticket.allowance;
  const JobFolder& folder = ticket.folder;
  if (!most_minutes_) most_minutes_ = slurm_.most_minutes();
  std::vector<std::string> script = {"--job-name=" + ticket.name,
                                     "--no-requeue",
                                     "--chdir=" + folder.root.string(),
                                     "--open-mode=append",
                                     "--output=" + folder.log().filename().string(),
                                     folder.batch_script()};
  std::ranges::copy(worker_.words_for(folder, allowance.threads), std::back_inserter(script));
  CommandResult result;
  std::vector<std::string> refused;
  // The limit of a QOS or an account shows only in a refusal.
  for (auto most = std::min(*most_minutes_, options_.wanted_minutes(allowance)); most > 0; most /= 2) {
    std::vector<std::string> words = options_.flags_for(allowance, most);
    words.insert(words.end(), script.begin(), script.end());
    if (words == refused) continue;
    result = slurm_.submit(words);
    if (result.succeeded || kind_of_refusal(result.errors) != Refusal::kTooLong) break;
    refused = std::move(words);
  }
  return result;
}

// The scheduler judges the job by its folder as soon as it has an ending, so that waits until the folder is in view.
void SlurmRunner::conclude(Ticket& ticket, const SlurmJob* listed) {
  const JobFolder& folder = ticket.folder;
  const std::string state = listed != nullptr ? listed->state : "";
  if (!ticket.ended_at) ticket.ended_at = Clock::now();
  const Clock::duration waited = Clock::now() - *ticket.ended_at;
  const bool is_in_view = refresh_all_files(folder);
  const bool lacks_outcome = !has_outcome(folder);
  // A worker that exits with 0 has written its outcome.
  if (((!is_in_view || (lacks_outcome && state == "COMPLETED")) && waited < kFilePatience) ||
      (lacks_outcome && has_started(folder) && waited < kOutcomePatience)) {
    return ticket.wait_reason.set("the batch job has ended, and its files have not reached the server yet");
  }

  // If the script never ran, what Slurm lists is an earlier batch job of the same name.
  ticket.seconds_run = listed != nullptr && listed->seconds_run && has_started(folder)
                           ? static_cast<double>(*listed->seconds_run)
                           : std::max(ticket.seconds_run.load(), seconds_between_signs_of_life(folder));
  Ending ending{state.empty() ? "is gone from Slurm's queue" : "ended in Slurm as " + state};
  if (state == "OUT_OF_MEMORY" || log_reports_memory_kill(folder)) {
    ending.cause = Ending::Cause::kOutOfMemory;
    ending.error = options_.memory_advice(ticket.allowance);
  } else if (!ticket.allowance && !ticket.was_seen_alive) {
    ending.cause = Ending::Cause::kUnseen;
  }
  ticket.ending.set(std::move(ending));
}

}  // namespace ldpm
