#include "server/service/jobs/jobs.h"

#include <fmt/core.h>

#include "common/text.h"
#include "common/version.h"
#include "server/base/log.h"
#include "server/runner/job_files.h"
#include "server/service/library/concretes.h"
#include "server/service/paging.h"
#include "server/service/uploads/admission.h"

namespace ldpm {

std::unique_ptr<StagedJob> Jobs::begin_upload(std::uint64_t announced_bytes) const {
  auto upload = std::make_unique<StagedJob>(backend_.data, backend_.options.max_upload_mib << 20,
                                            [session = session_] { session.confirm(); });
  upload->require_room_for(announced_bytes);
  if (announced_bytes > 0) backend_.data.room().require_room(announced_bytes);
  upload->disk().open(backend_.scheduler.disk_limits(), caller().id, announced_bytes);
  return upload;
}

v1::Validation Jobs::validate(const StagedJob& upload) const {
  backend_.data.room().require_room();
  v1::Validation validation;
  const std::optional<v1::JobSpec> job =
      Concretes(session_).try_to_fill(upload.header().spec(), *validation.mutable_problems());
  if (job) validation = backend_.validator.check(*job, upload);
  if (const std::string why = misfit(validation.estimate(), backend_.options); !why.empty())
    validation.add_warnings(why);
  if (validation.problems().empty()) {
    const std::string why = upload.disk().lack_for(validation.estimate(), 1, upload.named_bytes());
    if (!why.empty()) validation.add_warnings(why);
  }
  return validation;
}

v1::Drawing Jobs::draw(const StagedJob& upload) const {
  backend_.data.room().require_room();
  v1::Drawing nothing;
  const std::optional<v1::JobSpec> job =
      Concretes(session_).try_to_fill(upload.header().spec(), *nothing.mutable_problems());
  return job ? backend_.validator.draw(*job, upload) : nothing;
}

v1::Job Jobs::submit(const StagedJob& upload) const {
  const v1::JobHeader& header = upload.header();
  if (header.has_study()) throw ServiceError(kInvalid, "the header holds a study; send it to SubmitStudy");
  if (header.has_fit()) throw ServiceError(kInvalid, "the header holds a fit; send it to SubmitFit");
  const Submission submission = submission_of(header, caller(), backend_.options);
  if (const std::uint64_t earlier = backend_.store.job_of(submission)) return get(earlier);
  backend_.data.room().require_room();

  const v1::JobSpec given = Concretes(session_).fill(header.spec());
  const v1::Validation validation = backend_.validator.check(given, upload);
  Store::NewJob job = accept(validation, header, caller(), backend_.options);
  claim_disk(upload, validation.estimate());
  upload.sync();
  const std::vector folders{upload.make_job_folder(0, given, validation, &header.spec())};
  session_.confirm();
  const std::uint64_t id = backend_.store.add_job(submission, job, placing(folders, upload, backend_.data));
  if (std::filesystem::exists(folders[0].root)) return get(id);  // A retry of this call got there first.
  log_info("job submitted", {{"job", id}, {"user", caller().name}, {"name", job.first.name()}});
  backend_.scheduler.notice_new_job();
  job.first.set_id(id);
  *job.first.mutable_spec() = validation.resolved();
  *job.first.mutable_given() = header.spec();
  return job.first;
}

void Jobs::add_live_status(v1::Job& job) const {
  if (job.state() == v1::Job::QUEUED)
    job.set_wait_reason(backend_.data.room().has_room() ? backend_.scheduler.queue_reason(job.owner())
                                                        : kDiskFullMessage);
  if (job.state() != v1::Job::RUNNING) return;
  apply_status(read_status(backend_.data.job(job.id())), job);
  job.set_wait_reason(backend_.scheduler.wait_reason(job.id()));
}

v1::Job Jobs::find(std::uint64_t id) const {
  std::optional<v1::Job> job = backend_.store.find_job(id);
  const bool may_read = job && (reaches(job->owner()) || is_shared(v1::Item::JOB, id) ||
                                is_shared(v1::Item::STUDY, job->study_id()) || is_shared(v1::Item::FIT, job->fit_id()));
  if (!job || !may_read) throw ServiceError(kNotFound, fmt::format("there is no job {}", id));
  add_live_status(*job);
  return std::move(*job);
}

v1::Job Jobs::get(std::uint64_t id) const {
  v1::Job job = find(id);
  const v1::WorkOrder order = read_order(backend_.data.job(id));
  *job.mutable_spec() = order.spec();
  if (order.has_given()) *job.mutable_given() = order.has_typed() ? order.typed() : order.given();
  return job;
}

v1::ListJobsResponse Jobs::list(const v1::ListJobsRequest& request) const {
  const Page page(request);
  v1::ListJobsResponse answer;
  v1::ListJobsRequest filter = request;
  if (!caller().admin && !is_shared(v1::Item::STUDY, filter.study_id()) && !is_shared(v1::Item::FIT, filter.fit_id())) {
    if (!filter.owner().empty() && lower_case(filter.owner()) != lower_case(caller().name)) return answer;
    filter.set_owner(caller().name);
  }
  if (!std::ranges::all_of(filter.states(), v1::Job::State_IsValid)) {
    throw ServiceError(kInvalid, "states holds a number that is no state of a job");
  }
  std::vector<v1::Job> jobs = backend_.store.list_jobs(filter, page.before(), page.count_to_fetch());
  answer.set_next_page_token(page.trim(jobs, [](const v1::Job& job) { return job.id(); }));
  for (v1::Job& job : jobs) {
    add_live_status(job);
    *answer.add_jobs() = std::move(job);
  }
  return answer;
}

v1::JobLog Jobs::log(std::uint64_t id) const {
  constexpr std::streamoff kLogBytes = 256 << 10;
  return read_log(backend_.data.job(find(id).id()).log(), kLogBytes);
}

void Jobs::cancel(std::uint64_t id, std::function<void()> ended) const {
  const v1::Job job = find(id);
  require_owner(job.owner(), fmt::format("job {}", id));
  if (job.has_end_time()) return ended();
  log_info("cancel requested", {{"job", id}, {"user", caller().name}});
  backend_.scheduler.cancel(id, std::move(ended));
}

v1::Job Jobs::remove(std::uint64_t id) const {
  v1::Job job = find(id);
  require_owner(job.owner(), fmt::format("job {}", id));
  if (job.fit_id() != 0)
    throw ServiceError(kWrongState, fmt::format("job {} is a run of fit f{}; delete that", id, job.fit_id()));
  if (!job.has_end_time()) throw ServiceError(kWrongState, fmt::format("job {} has not ended; cancel it first", id));
  backend_.housekeeper.delete_jobs({&id, 1});
  log_info("job deleted", {{"job", id}, {"user", caller().name}});
  return job;
}

v1::ServerLoad Jobs::load() const {
  v1::ServerLoad load = backend_.scheduler.load();
  load.set_version(version());
  load.set_disk_full(!backend_.data.room().has_room());
  return load;
}

}  // namespace ldpm
