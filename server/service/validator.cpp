#include "server/service/validator.h"

#include <fmt/core.h>

#include <chrono>
#include <thread>

#include "ldpm/v1/service.pb.h"
#include "server/runner/process.h"
#include "server/scheduler/job_files.h"
#include "spec/problems.h"
#include "spec/schema_check.h"

namespace ldpm {
namespace {

using enum ServiceError::Kind;

constexpr std::chrono::milliseconds kPollInterval(2);
constexpr std::size_t kMaxReportBytes = 2000;

void wait_for_check(Process& check, const StagedJob& upload, double max_seconds) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(max_seconds);
  while (!check.has_ended()) {
    if (upload.abandoned() || std::chrono::steady_clock::now() > deadline) {
      check.kill_and_wait();
      if (upload.abandoned()) throw ServiceError(kAbandoned, "the call was cancelled");
      throw ServiceError(kOverLimit, fmt::format("checking the job took longer than this server's limit of {} s; its "
                                                 "admin can raise --check-seconds",
                                                 max_seconds));
    }
    std::this_thread::sleep_for(kPollInterval);
  }
}

}  // namespace

v1::Validation validate_upload(const StagedJob& upload, const std::filesystem::path& worker, double max_seconds) {
  v1::Validation validation;
  for (const v1::Problem& problem : check_schema(upload.header().spec())) *validation.add_problems() = problem;
  if (!validation.problems().empty()) return validation;

  const JobFolder& folder = upload.folder();
  const std::filesystem::path answer = folder.root / "validation.pb";
  write_order(folder, upload.header().spec(), Durability::kSurvivesCrash);
  Process check({worker, "--check", folder.root}, answer, folder.log());
  wait_for_check(check, upload, max_seconds);
  if (!check.succeeded() || !validation.ParseFromString(read_file(answer)) ||
      (validation.problems().empty() && !validation.has_resolved())) {
    throw ServiceError(kInternal, "the job could not be checked: " + describe_crash(check.ending(), folder.log()));
  }
  std::filesystem::remove(answer);
  return validation;
}

ServiceError refusal(const v1::Validation& validation) {
  v1::Validation report;
  std::string message;
  for (const v1::Problem& problem : validation.problems()) {
    if (report.ByteSizeLong() + problem.ByteSizeLong() > kMaxReportBytes) break;
    *report.add_problems() = problem;
    message += describe(problem) + "\n";
  }
  if (const int left_out = validation.problems_size() - report.problems_size(); left_out > 0) {
    message += fmt::format("{} problems are not shown; validate the job to see them all\n", left_out);
  }
  message.pop_back();
  return {kInvalid, message, report.SerializeAsString()};
}

}  // namespace ldpm
