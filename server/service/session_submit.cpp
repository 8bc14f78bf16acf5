#include <fmt/core.h>

#include <cmath>
#include <set>

#include "ldpm/v1/service.pb.h"
#include "server/base/clock.h"
#include "server/base/log.h"
#include "server/runner/job_files.h"
#include "server/service/service.h"

// A session's operations that take an upload.
namespace ldpm {
namespace {

using enum ServiceError::Kind;

constexpr std::size_t kMaxRequestIdBytes = 128;
constexpr int kMaxPriority = 10;
constexpr std::size_t kMaxStudyJobs = 1000;
constexpr std::size_t kMaxStudyLinks = 100'000;
constexpr std::size_t kMaxNameBytes = 800;
constexpr std::size_t kMaxSettingsBytes = 2000;

Submission submission_of(const v1::JobHeader& header, const User& user, const ServerOptions& options) {
  if (header.request_id().size() > kMaxRequestIdBytes) {
    throw ServiceError(kInvalid, fmt::format("request_id may hold at most {} bytes", kMaxRequestIdBytes));
  }
  if (header.priority() < -kMaxPriority || header.priority() > kMaxPriority) {
    throw ServiceError(kInvalid, fmt::format("priority must be from -{0} to {0}", kMaxPriority));
  }
  if (!std::isfinite(header.time_limit_seconds()) || header.time_limit_seconds() < 0) {
    throw ServiceError(kInvalid, "time_limit_seconds must be above 0, or 0 to leave it to the server");
  }
  return {user, header.request_id(), options.max_queued};
}

// Why the job can never run here; empty if it can.
std::string misfit(const v1::Estimate& estimate, const ServerOptions& options) {
  const std::string needs = fmt::format("the job is estimated at {} particles and {} MiB of memory",
                                        estimate.particles(), (estimate.memory_bytes() >> 20) + 1);
  const char* remedy = "use a smaller specimen or a larger mix.min_size";
  if (estimate.memory_bytes() > options.memory_mib << 20) {
    return fmt::format("{}, but this server has {} MiB (--memory-mib); {}", needs, options.memory_mib, remedy);
  }
  if (estimate.particles() <= options.max_particles) return "";
  return fmt::format("{}, but this server allows {} particles (--max-particles); {}", needs, options.max_particles,
                     remedy);
}

// `place` starts the message of a refusal.
Store::NewJob accept(const v1::Validation& validation, const v1::JobHeader& header, const User& user,
                     const ServerOptions& options, const std::string& place = "") {
  if (!validation.problems().empty()) throw refusal(validation, place);
  if (const std::string why = misfit(validation.estimate(), options); !why.empty()) {
    throw ServiceError(kOverLimit, place + why);
  }
  v1::Job job;
  job.set_name(validation.resolved().name());
  job.set_state(v1::Job::QUEUED);
  job.set_owner(user.name);
  job.set_priority(header.priority());
  *job.mutable_warnings() = validation.warnings();
  *job.mutable_estimate() = validation.estimate();
  *job.mutable_create_time() = current_time();
  double time_limit = header.time_limit_seconds();
  if (options.time_limit_seconds && (time_limit == 0 || time_limit > *options.time_limit_seconds)) {
    time_limit = *options.time_limit_seconds;
  }
  return {job,
          {.owner = user.id,
           .priority = header.priority(),
           .threads = header.threads(),
           .useful_threads = useful_threads(validation.estimate().facets()),
           .memory_bytes = validation.estimate().memory_bytes(),
           .time_limit = time_limit}};
}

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
  if (plan.name().size() > kMaxNameBytes) {
    throw ServiceError(kInvalid, fmt::format("a study's name may hold at most {} bytes", kMaxNameBytes));
  }
  if (std::ssize(std::set(plan.seeds().begin(), plan.seeds().end())) != plan.seeds().size()) {
    throw ServiceError(kInvalid, "a seed is given twice, which would understate the scatter; give each once");
  }
}

std::string place_of(const v1::StudyPlan::Point& point) {
  std::string place;
  for (const v1::Setting& setting : point.settings()) {
    place += fmt::format("{} {}={}", place.empty() ? "with" : ",", setting.key(), setting.value());
  }
  if (place.size() > kMaxSettingsBytes) {
    throw ServiceError(kInvalid, fmt::format("a point's settings may hold at most {} bytes", kMaxSettingsBytes));
  }
  return place.empty() ? "" : place + ": ";
}

Store::PlaceFiles placing(const std::vector<JobFolder>& folders, const StagedJob& upload, const DataFolder& data) {
  if (upload.abandoned()) throw ServiceError(kAbandoned, "the call was cancelled");
  return [&](std::span<const std::uint64_t> ids) {
    for (std::size_t i = 0; i < ids.size(); ++i) upload.move(folders[i], data.job(ids[i]));
    sync_folder(data.jobs());
  };
}

}  // namespace

std::unique_ptr<StagedJob> Session::begin_upload(std::uint64_t announced_bytes) const {
  auto upload = std::make_unique<StagedJob>(service_->data_, service_->options_.max_upload_mib << 20);
  upload->require_room_for(announced_bytes);
  if (announced_bytes > 0) service_->data_.room().require_room(announced_bytes);
  return upload;
}

v1::Validation Session::validate(const StagedJob& upload) const {
  service_->data_.room().require_room();
  v1::Validation validation = service_->validator_.check(upload.header().spec(), upload);
  if (const std::string why = misfit(validation.estimate(), service_->options_); !why.empty())
    validation.add_warnings(why);
  return validation;
}

v1::Job Session::submit(const StagedJob& upload) const {
  const v1::JobHeader& header = upload.header();
  if (header.has_study()) throw ServiceError(kInvalid, "the header holds a study; send it to SubmitStudy");
  const Submission submission = submission_of(header, user_, service_->options_);
  if (const std::uint64_t earlier = service_->store_.job_of(submission)) return get(earlier);
  service_->data_.room().require_room();

  const v1::Validation validation = service_->validator_.check(header.spec(), upload);
  Store::NewJob job = accept(validation, header, user_, service_->options_);
  upload.sync();
  const std::vector folders{upload.make_job_folder(0, validation.resolved())};
  confirm();
  const std::uint64_t id = service_->store_.add_job(submission, job, placing(folders, upload, service_->data_));
  if (std::filesystem::exists(folders[0].root)) return get(id);  // A retry of this call got there first.
  log_info("job submitted", {{"job", id}, {"user", user_.name}, {"name", job.first.name()}});
  service_->scheduler_.notice_new_job();
  job.first.set_id(id);
  *job.first.mutable_spec() = validation.resolved();
  return job.first;
}

v1::Study Session::submit_study(const StagedJob& upload) const {
  const v1::StudyPlan& plan = upload.header().study();
  const Submission submission = submission_of(upload.header(), user_, service_->options_);
  if (const std::uint64_t earlier = service_->store_.study_of(submission)) return get_study(earlier);
  service_->data_.room().require_room();
  check_plan(plan, upload.file_count());
  upload.sync();

  v1::Study study;
  study.set_name(plan.name().empty() ? plan.points(0).spec().name() : plan.name());
  study.set_owner(user_.name);
  *study.mutable_create_time() = current_time();
  std::vector<Store::NewJob> jobs;
  std::vector<JobFolder> folders;
  for (const v1::StudyPlan::Point& planned : plan.points()) {
    v1::JobSpec spec = planned.spec();
    if (!plan.seeds().empty()) spec.set_seed(plan.seeds(0));
    const v1::Validation validation = service_->validator_.check(spec, upload);
    const Store::NewJob job = accept(validation, upload.header(), user_, service_->options_, place_of(planned));
    spec = validation.resolved();
    v1::Study::Point& point = *study.add_points();
    *point.mutable_settings() = planned.settings();
    for (int i = 0; i < std::max(1, plan.seeds().size()); ++i) {
      if (!plan.seeds().empty()) spec.set_seed(plan.seeds(i));
      point.add_members()->set_seed(spec.seed());
      folders.push_back(upload.make_job_folder(jobs.size(), spec));
      jobs.push_back(job);
    }
  }
  confirm();
  const std::uint64_t id =
      service_->store_.add_study(submission, study, jobs, placing(folders, upload, service_->data_));
  log_info("study submitted", {{"study", id}, {"user", user_.name}, {"name", study.name()}, {"jobs", jobs.size()}});
  service_->scheduler_.notice_new_job();
  return get_study(id);
}

}  // namespace ldpm
