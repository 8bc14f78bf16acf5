#pragma once

#include <filesystem>
#include <utility>

#include "server/runner/runner.h"

namespace ldpm {

// Runs each job as a process on this machine.
class LocalRunner : public Runner {
 public:
  LocalRunner(std::filesystem::path worker, std::optional<double> checkpoint_seconds)
      : worker_(std::move(worker)), checkpoint_seconds_(checkpoint_seconds) {}

  std::unique_ptr<Run> start(const JobFolder& folder, unsigned threads, std::uint64_t estimated_bytes) override;
  std::unique_ptr<Run> adopt(const JobFolder& folder) override;

 private:
  std::filesystem::path worker_;
  std::optional<double> checkpoint_seconds_;
};

}  // namespace ldpm
