#pragma once

#include <filesystem>
#include <utility>

#include "server/runner/runner.h"

namespace ldpm {

// Runs each job as a process on this machine.
class LocalRunner : public Runner {
 public:
  explicit LocalRunner(std::filesystem::path worker) : worker_(std::move(worker)) {}

  std::unique_ptr<Run> start(const JobFolder& folder, unsigned threads) override;
  std::unique_ptr<Run> adopt(const JobFolder& folder) override;

 private:
  std::filesystem::path worker_;
};

}  // namespace ldpm
