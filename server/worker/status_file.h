#pragma once

#include <chrono>
#include <filesystem>

#include "core/job/run.h"
#include "ldpm/v1/folder.pb.h"

namespace ldpm {

// Keeps status.pb up to date while a job runs, and stops the run on SIGTERM or SIGINT. Make it before any thread.
class StatusFile final : public RunObserver {
 public:
  explicit StatusFile(std::filesystem::path path);

  void begin_phase(const char* phase) override;
  void checkpoint_holds(std::uint64_t step) override;
  void note(const std::string& message) override;
  bool proceed(double fraction, std::uint64_t steps) override;
  void finish(const RunOutcome& outcome, v1::WorkerStatus::Shortage shortage);

 private:
  using Clock = std::chrono::steady_clock;

  void publish();

  std::filesystem::path path_;
  v1::WorkerStatus status_;
  Clock::time_point published_;
  double published_fraction_ = 0;
  // Of the recent past only, since the pace of loading changes.
  double recent_seconds_ = 0;
  double recent_fraction_ = 0;
};

}  // namespace ldpm
