#pragma once

#include <utility>

#include "server/runner/runner.h"

namespace ldpm {

// Runs each job as a process on this machine.
class LocalRunner : public Runner {
 public:
  explicit LocalRunner(WorkerCommand worker) : worker_(std::move(worker)) {}

  std::unique_ptr<Run> start(const JobFolder& folder, const Allowance& allowance) override;
  std::unique_ptr<Run> adopt(const JobFolder& folder) override;

 private:
  WorkerCommand worker_;
};

}  // namespace ldpm
