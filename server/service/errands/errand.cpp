#include "server/service/errands/errand.h"

#include <fmt/core.h>

#include <chrono>
#include <csignal>
#include <system_error>
#include <thread>

#include "common/errands.h"
#include "server/runner/job_files.h"
#include "server/runner/process.h"
#include "server/service/uploads/validator.h"

namespace ldpm {
namespace {

constexpr std::chrono::milliseconds kPollInterval(2);
constexpr std::uint64_t kMemoryBytes = std::uint64_t{4} << 30;
constexpr std::uint64_t kMemoryPerUploadedByte = 8;

void wait_for(Process& worker, const Errand& errand, const StagedJob& staging, double max_seconds) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(max_seconds);
  try {
    while (!worker.has_ended()) {
      staging.confirm();
      if (std::chrono::steady_clock::now() > deadline) {
        throw ServiceError(kOverLimit, fmt::format("{} took longer than this server's limit of {:g} s; its admin can "
                                                   "raise --check-seconds",
                                                   errand.doing, max_seconds));
      }
      std::this_thread::sleep_for(kPollInterval);
    }
  } catch (const std::exception&) {
    worker.kill_and_wait();
    throw;
  }
}

[[noreturn]] void throw_failure(const Process& worker, const Errand& errand, const JobFolder& folder,
                                const std::filesystem::path& answer) {
  if (worker.exited_with(JobFolder::kDiskFullExitCode))
    throw std::system_error(ENOSPC, std::generic_category(), errand.doing);
  if (worker.exited_with(errands::kOutOfMemoryExitCode)) {
    throw ServiceError(kOverLimit,
                       fmt::format("{} needed more memory than this server allows; use smaller files", errand.doing));
  }
  v1::Validation verdict;
  if (worker.exited_with(errands::kRefusedExitCode) && verdict.ParseFromString(read_file(answer)) &&
      !verdict.problems().empty())
    throw refusal(verdict, "");
  const std::string message = fmt::format("{} failed: {}", errand.doing, describe_crash(worker.ending(), folder.log()));
  if (worker.killed_by(SIGKILL) || worker.killed_by(SIGTERM)) throw ErrandInterrupted(message);
  throw ServiceError(kInternal, message);
}

}  // namespace

std::filesystem::path run_errand(const Errand& errand, const std::string& question, const StagedJob& staging,
                                 const ServerOptions& options) {
  staging.confirm();
  const JobFolder& folder = staging.folder();
  std::filesystem::path answer = folder.root / "answer";
  std::filesystem::remove(answer);  // That of a study's last point.
  replace_file(folder.order(), question, Durability::kSurvivesCrash);
  Process worker({options.worker, errand.flag, folder.root}, answer, folder.log());
  worker.limit_memory(kMemoryBytes + kMemoryPerUploadedByte * staging.bytes());
  wait_for(worker, errand, staging, errand.checks * options.check_seconds);
  if (!worker.exited_with(0)) throw_failure(worker, errand, folder, answer);
  return answer;
}

}  // namespace ldpm
