#include "server/worker/status_file.h"

#include <spdlog/spdlog.h>

#include <atomic>
#include <csignal>

#include "common/files.h"

namespace ldpm {
namespace {

constexpr std::chrono::milliseconds kInterval{100};
constexpr double kForgetting = 0.97;

std::atomic<bool> stop_handled = false;

// METIS takes SIGTERM for an error of its own while it orders a matrix. So the signals that stop a run are blocked, in
// this thread and all that it starts, and stay pending. The handler is for threads that a library has started already.
void hold_stop_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGTERM, SIGINT}) {
    sigaddset(&signals, signal);
    std::signal(signal, [](int) { stop_handled = true; });
  }
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

bool is_stop_requested() {
  sigset_t pending;
  sigpending(&pending);
  return stop_handled || sigismember(&pending, SIGTERM) == 1 || sigismember(&pending, SIGINT) == 1;
}

}  // namespace

StatusFile::StatusFile(std::filesystem::path path) : path_(std::move(path)) { hold_stop_signals(); }

void StatusFile::begin_phase(const char* phase) {
  spdlog::info("{}", phase);
  status_.mutable_progress()->set_phase(phase);
  publish();
}

void StatusFile::checkpoint_holds(std::uint64_t step) {
  status_.set_checkpoint_step(step);
  publish();
}

void StatusFile::note(const std::string& message) { spdlog::info("{}", message); }

bool StatusFile::proceed(double fraction, std::uint64_t steps) {
  v1::Progress& progress = *status_.mutable_progress();
  progress.set_fraction(fraction);
  progress.set_steps(steps);
  const Clock::duration elapsed = Clock::now() - published_;
  if (elapsed >= kInterval) {
    if (published_fraction_ > 0) {
      recent_seconds_ = kForgetting * recent_seconds_ + std::chrono::duration<double>(elapsed).count();
      recent_fraction_ = kForgetting * recent_fraction_ + fraction - published_fraction_;
    }
    if (recent_fraction_ > 0) progress.set_seconds_left((1 - fraction) * recent_seconds_ / recent_fraction_);
    published_fraction_ = fraction;
    publish();
  }
  return !is_stop_requested();
}

void StatusFile::finish(const RunOutcome& outcome, v1::WorkerStatus::Shortage shortage) {
  status_.set_shortage(shortage);
  status_.set_outcome(!outcome.error.empty() ? v1::WorkerStatus::OUTCOME_FAILED
                      : outcome.finished     ? v1::WorkerStatus::OUTCOME_SUCCEEDED
                                             : v1::WorkerStatus::OUTCOME_INTERRUPTED);
  status_.set_error(outcome.error);
  status_.mutable_progress()->clear_seconds_left();
  for (const Notice& notice : outcome.notices) {
    status_.add_warnings(notice.text);
    spdlog::warn("{}", notice.text);
  }
  if (!outcome.error.empty()) spdlog::error("{}", outcome.error);
  spdlog::info("{} after {} steps", outcome.finished ? "finished" : "stopped", status_.progress().steps());
  replace_file(path_, status_.SerializeAsString());
}

void StatusFile::publish() {
  replace_file(path_, status_.SerializeAsString(), Durability::kSurvivesCrash);
  published_ = Clock::now();
}

}  // namespace ldpm
