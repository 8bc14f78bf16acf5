#include "server/service/uploads/validator.h"

#include <fmt/core.h>

#include "common/errands.h"
#include "server/runner/job_files.h"
#include "server/service/errands/errand.h"
#include "spec/problems.h"
#include "spec/schema_check.h"

namespace ldpm {
namespace {

constexpr Errand kCheck{errands::kCheck, "checking the job"};
constexpr Errand kDraw{errands::kDraw, "drawing the job"};
constexpr std::size_t kMaxReportBytes = 2000;
constexpr std::size_t kLargestRememberedSpec = 8192;
constexpr std::size_t kMostRememberedSpecs = 256;

bool is_whole(const v1::Validation& answer) { return !answer.problems().empty() || answer.has_resolved(); }
bool is_whole(const v1::Drawing& answer) { return !answer.problems().empty() || !answer.parts().empty(); }

template <class Answer>
Answer ask_about(const v1::JobSpec& spec, const Errand& errand, const StagedJob& upload, const ServerOptions& options) {
  auto answer = ask_worker<Answer>(errand, order_for(spec).SerializeAsString(), upload, options);
  if (!is_whole(answer)) throw ServiceError(kInternal, fmt::format("{} gave no answer", errand.doing));
  return answer;
}

std::size_t bytes_without_choices(v1::Problem problem) {
  problem.clear_choices();
  return problem.ByteSizeLong();
}

}  // namespace

v1::Validation Validator::check(const v1::JobSpec& spec, const StagedJob& upload) {
  v1::Validation validation;
  for (const v1::Problem& problem : check_schema(spec)) *validation.add_problems() = problem;
  if (!validation.problems().empty()) return validation;
  if (upload.file_count() > 0 || spec.ByteSizeLong() > kLargestRememberedSpec)
    return ask_about<v1::Validation>(spec, kCheck, upload, options_);

  const std::string key = spec.SerializeAsString();
  std::unique_lock lock(mutex_);
  if (verdicts_.contains(key) && validation.ParseFromString(verdicts_[key])) return validation;
  lock.unlock();
  validation = ask_about<v1::Validation>(spec, kCheck, upload, options_);
  lock.lock();
  if (verdicts_.size() >= kMostRememberedSpecs) verdicts_.clear();
  if (validation.problems().empty()) verdicts_[key] = validation.SerializeAsString();
  return validation;
}

v1::Drawing Validator::draw(const v1::JobSpec& spec, const StagedJob& upload) const {
  v1::Drawing drawing;
  for (const v1::Problem& problem : check_schema(spec)) *drawing.add_problems() = problem;
  return drawing.problems().empty() ? ask_about<v1::Drawing>(spec, kDraw, upload, options_) : drawing;
}

ServiceError refusal(const v1::Validation& validation, const std::string& place) {
  v1::Validation report;
  std::string message;
  std::size_t bytes = 0;
  for (const v1::Problem& problem : validation.problems()) {
    bytes += bytes_without_choices(problem);
    if (bytes > kMaxReportBytes && !report.problems().empty()) break;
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
