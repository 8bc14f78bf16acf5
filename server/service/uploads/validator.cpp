#include "server/service/uploads/validator.h"

#include <fmt/core.h>

#include <chrono>
#include <thread>

#include "ldpm/v1/drawing.pb.h"
#include "ldpm/v1/service.pb.h"
#include "server/runner/job_files.h"
#include "server/runner/process.h"
#include "spec/problems.h"
#include "spec/schema_check.h"

namespace ldpm {
namespace {

using enum ServiceError::Kind;

constexpr std::chrono::milliseconds kPollInterval(2);
constexpr std::size_t kMaxReportBytes = 2000;
constexpr std::uint64_t kCheckMemoryBytes = std::uint64_t{4} << 30;
constexpr std::size_t kLargestRememberedSpec = 8192;
constexpr std::size_t kMostRememberedSpecs = 256;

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

bool is_whole(const v1::Validation& answer) { return !answer.problems().empty() || answer.has_resolved(); }
bool is_whole(const v1::Drawing& answer) { return !answer.problems().empty() || !answer.parts().empty(); }

}  // namespace

template <class Answer>
Answer Validator::ask_worker(const char* flag, const v1::JobSpec& spec, const StagedJob& upload) const {
  const JobFolder& folder = upload.folder();
  const std::filesystem::path file = folder.root / "answer.pb";
  write_order(folder, spec, Durability::kSurvivesCrash);
  Process check({options_.worker, flag, folder.root}, file, folder.log());
  check.limit_memory(kCheckMemoryBytes + 8 * upload.bytes());
  wait_for_check(check, upload, options_.check_seconds);
  if (check.exited_with(JobFolder::kDiskFullExitCode)) {
    throw std::system_error(ENOSPC, std::generic_category(), "cannot check the job");
  }
  Answer answer;
  if (!check.exited_with(0) || !answer.ParseFromString(read_file(file)) || !is_whole(answer))
    throw ServiceError(kInternal, "the job could not be checked: " + describe_crash(check.ending(), folder.log()));
  std::filesystem::remove(file);
  return answer;
}

v1::Validation Validator::check(const v1::JobSpec& spec, const StagedJob& upload) {
  v1::Validation validation;
  for (const v1::Problem& problem : check_schema(spec)) *validation.add_problems() = problem;
  if (!validation.problems().empty()) return validation;
  if (upload.file_count() > 0 || spec.ByteSizeLong() > kLargestRememberedSpec)
    return ask_worker<v1::Validation>("--check", spec, upload);

  const std::string key = spec.SerializeAsString();
  std::unique_lock lock(mutex_);
  if (verdicts_.contains(key) && validation.ParseFromString(verdicts_[key])) return validation;
  lock.unlock();
  validation = ask_worker<v1::Validation>("--check", spec, upload);
  lock.lock();
  if (verdicts_.size() >= kMostRememberedSpecs) verdicts_.clear();
  if (validation.problems().empty()) verdicts_[key] = validation.SerializeAsString();
  return validation;
}

v1::Drawing Validator::draw(const v1::JobSpec& spec, const StagedJob& upload) const {
  v1::Drawing drawing;
  for (const v1::Problem& problem : check_schema(spec)) *drawing.add_problems() = problem;
  return drawing.problems().empty() ? ask_worker<v1::Drawing>("--draw", spec, upload) : drawing;
}

ServiceError refusal(const v1::Validation& validation, const std::string& place) {
  v1::Validation report;
  std::string message;
  for (const v1::Problem& problem : validation.problems()) {
    if (report.ByteSizeLong() + problem.ByteSizeLong() > kMaxReportBytes) break;
    *report.add_problems() = problem;
    message += place + describe(problem) + "\n";
  }
  if (const int left_out = validation.problems_size() - report.problems_size(); left_out > 0) {
    message += fmt::format("{} problems are not shown; validate the job to see them all\n", left_out);
  }
  message.pop_back();
  return {kInvalid, message, report.SerializeAsString()};
}

}  // namespace ldpm
