#include "server/service/studies/studies.h"

#include <fmt/core.h>

#include <cmath>
#include <set>

#include "common/errands.h"
#include "common/results/figures.h"
#include "ldpm/v1/errands.pb.h"
#include "server/base/clock.h"
#include "server/base/log.h"
#include "server/service/errands/errand.h"
#include "server/service/library/concretes.h"
#include "server/service/paging.h"
#include "server/service/studies/study_report.h"
#include "server/service/uploads/admission.h"
#include "spec/schema_check.h"

namespace ldpm {
namespace {

constexpr std::size_t kMaxStudyJobs = 1000;
constexpr std::size_t kMaxStudyLinks = 100'000;
constexpr std::size_t kMaxStudyNameBytes = 800;
constexpr std::size_t kMaxSettingsBytes = 2000;
constexpr int kMostScores = 8;

void check_plan(const v1::StudyPlan& plan, std::size_t files) {
  if (plan.points().empty()) throw ServiceError(kInvalid, "the header's study must have at least one point");
  const std::size_t jobs = plan.points().size() * std::max<std::size_t>(1, plan.seeds().size());
  if (jobs > kMaxStudyJobs) {
    throw ServiceError(kOverLimit,
                       fmt::format("the study has {} jobs, and may have {}; split it", jobs, kMaxStudyJobs));
  }
  if (jobs * files > kMaxStudyLinks) {
    throw ServiceError(kOverLimit,
                       fmt::format("a study's jobs times its files may be at most {}; split it", kMaxStudyLinks));
  }
  if (plan.name().size() > kMaxStudyNameBytes) {
    throw ServiceError(kInvalid, fmt::format("a study's name may hold at most {} bytes", kMaxStudyNameBytes));
  }
  if (std::ssize(std::set(plan.seeds().begin(), plan.seeds().end())) != plan.seeds().size()) {
    throw ServiceError(kInvalid, "a seed is given twice, which would understate the scatter; give each once");
  }
  if (!plan.measured_figure().empty() && !Figure::find(plan.measured_figure()))
    throw ServiceError(kInvalid, "the study's measured_figure must be a key of summary.json, such as peak_load_N");
  if (plan.is_prediction() && (!plan.seeds().empty() || !plan.measured_figure().empty()))
    throw ServiceError(kInvalid,
                       "a prediction has neither seeds nor a measured_figure; give each point a seed of its own");
  for (const v1::StudyPlan::Point& point : plan.points()) {
    const bool has_sound_scores =
        point.scores_size() == plan.points(0).scores_size() && point.scores_size() <= kMostScores &&
        std::ranges::all_of(point.scores(), [](double score) { return std::isfinite(score); });
    if (!has_sound_scores ||
        ((plan.is_prediction() || !point.scores().empty()) && point.scores_size() != point.settings_size()))
      throw ServiceError(
          kInvalid,
          fmt::format("drawn points must have the same settings, at most {}, and a score for each", kMostScores));
    if (point.has_measured() &&
        (plan.measured_figure().empty() || !std::isnormal(point.measured()) || point.measured() < 0))
      throw ServiceError(kInvalid, "a point's measured value must be above 0, and needs the study's measured_figure");
  }
}

std::string place_of(const v1::StudyPlan::Point& point) {
  std::string place;
  for (const v1::Setting& setting : point.settings()) {
    place += fmt::format("{} {}={}", place.empty() ? "with" : ",", setting.key(), setting.value());
  }
  if (place.size() + point.name().size() > kMaxSettingsBytes) {
    throw ServiceError(kInvalid, fmt::format("a point's settings may hold at most {} bytes", kMaxSettingsBytes));
  }
  if (!point.name().empty()) return fmt::format("in the row \"{}\": ", point.name());
  return place.empty() ? "" : place + ": ";
}

v1::DrawnRuns draw_runs(const v1::StudyPlan& plan, const StagedJob& upload, const ServerOptions& options) {
  constexpr Errand kDrawRuns{errands::kDrawRuns, "drawing the runs", 5};  // It checks several of them.
  for (const v1::StudyPlan::Point& point : plan.points()) {
    v1::Validation verdict;
    for (const v1::Problem& problem : check_schema(point.spec())) *verdict.add_problems() = problem;
    if (!verdict.problems().empty()) throw refusal(verdict, place_of(point));
  }
  auto drawn = ask_worker<v1::DrawnRuns>(kDrawRuns, plan.SerializeAsString(), upload, options);
  if (drawn.points().empty()) throw ServiceError(kInternal, "drawing the runs gave no answer");
  return drawn;
}

std::vector<std::uint64_t> jobs_of(const v1::Study& study) {
  std::vector<std::uint64_t> ids;
  for (const v1::Study::Point& point : study.points()) {
    for (const v1::Study::Member& member : point.members()) ids.push_back(member.job_id());
  }
  return ids;
}

}  // namespace

v1::Study Studies::submit(const StagedJob& upload) const {
  const v1::StudyPlan& typed = upload.header().study();
  const Submission submission = submission_of(upload.header(), caller(), backend_.options);
  if (const std::uint64_t earlier = backend_.store.study_of(submission)) return get(earlier);
  backend_.data.room().require_room();
  check_plan(typed, upload.file_count());
  v1::StudyPlan plan = typed;
  for (v1::StudyPlan::Point& point : *plan.mutable_points())
    *point.mutable_spec() = Concretes(session_).fill(point.spec());
  const v1::DrawnRuns drawn = plan.is_prediction() ? draw_runs(plan, upload, backend_.options) : v1::DrawnRuns();
  if (plan.is_prediction()) *plan.mutable_points() = drawn.points();
  upload.sync();

  v1::Study study;
  study.set_name(plan.name().empty() ? plan.points(0).spec().name() : plan.name());
  study.set_measured_figure(plan.measured_figure());
  if (plan.is_prediction()) *study.mutable_design() = drawn.design();
  study.set_owner(caller().name);
  *study.mutable_create_time() = current_time();
  std::vector<Store::NewJob> jobs;
  std::vector<JobFolder> folders;
  for (const v1::StudyPlan::Point& planned : plan.points()) {
    v1::JobSpec spec = planned.spec();
    if (!plan.seeds().empty()) spec.set_seed(plan.seeds(0));
    v1::JobSpec as_typed = typed.points(study.points_size()).spec();
    v1::Validation validation =
        plan.is_prediction() ? drawn.verdicts(study.points_size()) : backend_.validator.check(spec, upload);
    const Store::NewJob job = accept(validation, upload.header(), caller(), backend_.options, place_of(planned));
    claim_disk(upload, validation.estimate(), std::max(1, plan.seeds().size()), place_of(planned));
    v1::Study::Point& point = *study.add_points();
    *point.mutable_settings() = planned.settings();
    *point.mutable_scores() = planned.scores();
    point.set_name(planned.name());
    if (planned.has_measured()) point.set_measured(planned.measured());
    for (int i = 0; i < std::max(1, plan.seeds().size()); ++i) {
      if (!plan.seeds().empty()) {
        spec.set_seed(plan.seeds(i));
        as_typed.set_seed(plan.seeds(i));
        validation.mutable_resolved()->set_seed(plan.seeds(i));
      }
      point.add_members()->set_seed(validation.resolved().seed());
      folders.push_back(
          upload.make_job_folder(jobs.size(), spec, validation, plan.is_prediction() ? nullptr : &as_typed));
      jobs.push_back(job);
    }
  }
  session_.confirm();
  const std::uint64_t id = backend_.store.add_study(submission, study, jobs, placing(folders, upload, backend_.data));
  log_info("study submitted", {{"study", id}, {"user", caller().name}, {"name", study.name()}, {"jobs", jobs.size()}});
  backend_.scheduler.notice_new_job();
  return get(id);
}

v1::Study Studies::get(std::uint64_t id) const {
  std::optional<v1::Study> study = backend_.store.find_study(id);
  if (!study || !(reaches(study->owner()) || is_shared(v1::Item::STUDY, id)))
    throw ServiceError(kNotFound, fmt::format("there is no study {}", id));
  return std::move(*study);
}

v1::ListStudiesResponse Studies::list(const v1::ListStudiesRequest& request) const {
  const Page page(request);
  std::vector<v1::Study> studies = backend_.store.list_studies(caller().admin ? "" : caller().name, request.name(),
                                                               page.before(), page.count_to_fetch());
  v1::ListStudiesResponse answer;
  answer.set_next_page_token(page.trim(studies, [](const v1::Study& study) { return study.id(); }));
  for (v1::Study& study : studies) *answer.add_studies() = std::move(study);
  return answer;
}

v1::StudyReport Studies::report(std::uint64_t id) const {
  return build_study_report(get(id), [this](std::uint64_t job_id) -> std::optional<SucceededJob> {
    const std::optional<v1::Job> job = backend_.store.find_job(job_id);
    if (!job || job->state() != v1::Job::SUCCEEDED) return std::nullopt;
    return SucceededJob{backend_.data.job(job_id).results(), {job->warnings().begin(), job->warnings().end()}};
  });
}

v1::Study Studies::cancel(std::uint64_t id) const {
  const v1::Study study = get(id);
  require_owner(study.owner(), fmt::format("study {}", id));
  backend_.scheduler.cancel_all(jobs_of(study));
  log_info("cancel requested", {{"study", id}, {"user", caller().name}});
  return get(id);
}

v1::Study Studies::remove(std::uint64_t id) const {
  v1::Study study = get(id);
  require_owner(study.owner(), fmt::format("study {}", id));
  if (study.queued() + study.running() > 0) {
    throw ServiceError(kWrongState, fmt::format("study {} has jobs that have not ended; cancel it first", id));
  }
  backend_.housekeeper.delete_jobs(jobs_of(study));
  log_info("study deleted", {{"study", id}, {"user", caller().name}});
  return study;
}

}  // namespace ldpm
