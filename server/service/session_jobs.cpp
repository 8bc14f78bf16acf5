#include <fmt/core.h>

#include "common/text.h"
#include "common/version.h"
#include "ldpm/v1/folder.pb.h"
#include "ldpm/v1/service.pb.h"
#include "server/base/log.h"
#include "server/runner/job_files.h"
#include "server/service/feeds/download.h"
#include "server/service/feeds/watch.h"
#include "server/service/paging.h"
#include "server/service/service.h"
#include "server/service/studies/study_report.h"

// A session's operations on the jobs and studies that exist.
namespace ldpm {
namespace {

using enum ServiceError::Kind;

constexpr std::streamoff kLogBytes = 256 << 10;

// Ends a feed when its caller loses the right to it.
template <class Message>
class GuardedFeed : public Feed<Message> {
 public:
  GuardedFeed(Session session, std::unique_ptr<Feed<Message>> feed)
      : session_(std::move(session)), feed_(std::move(feed)) {}

  FeedStep next(Message& message) override {
    session_.confirm();
    return feed_->next(message);
  }
  void on_news(std::function<void()> wake) override { feed_->on_news(std::move(wake)); }

 private:
  Session session_;
  std::unique_ptr<Feed<Message>> feed_;
};

std::vector<std::uint64_t> jobs_of(const v1::Study& study) {
  std::vector<std::uint64_t> ids;
  for (const v1::Study::Point& point : study.points()) {
    for (const v1::Study::Member& member : point.members()) ids.push_back(member.job_id());
  }
  return ids;
}

}  // namespace

void Session::add_live_status(v1::Job& job) const {
  if (job.state() == v1::Job::QUEUED && !service_->data_.room().has_room()) job.set_wait_reason(kDiskFullMessage);
  if (job.state() != v1::Job::RUNNING) return;
  apply_status(read_status(service_->data_.job(job.id())), job);
  job.set_wait_reason(service_->scheduler_.wait_reason(job.id()));
}

v1::Job Session::find(std::uint64_t id) const {
  std::optional<v1::Job> job = service_->store_.find_job(id);
  if (!job || !reaches(job->owner())) throw ServiceError(kNotFound, fmt::format("there is no job {}", id));
  add_live_status(*job);
  return std::move(*job);
}

v1::Job Session::get(std::uint64_t id) const {
  v1::Job job = find(id);
  *job.mutable_spec() = read_ordered_spec(service_->data_.job(id));
  return job;
}

v1::ListJobsResponse Session::list(const v1::ListJobsRequest& request) const {
  const Page page(request);
  v1::ListJobsResponse answer;
  v1::ListJobsRequest filter = request;
  if (!user_.admin) {
    if (!filter.owner().empty() && lower_case(filter.owner()) != lower_case(user_.name)) return answer;
    filter.set_owner(user_.name);
  }
  if (!std::ranges::all_of(filter.states(), v1::Job::State_IsValid)) {
    throw ServiceError(kInvalid, "states holds a number that is no state of a job");
  }
  std::vector<v1::Job> jobs = service_->store_.list_jobs(filter, page.before(), page.count_to_fetch());
  answer.set_next_page_token(page.trim(jobs, [](const v1::Job& job) { return job.id(); }));
  for (v1::Job& job : jobs) {
    add_live_status(job);
    *answer.add_jobs() = std::move(job);
  }
  return answer;
}

v1::JobLog Session::log(std::uint64_t id) const {
  return read_log(service_->data_.job(find(id).id()).log(), kLogBytes);
}

void Session::cancel(std::uint64_t id, std::function<void()> ended) const {
  if (find(id).has_end_time()) return ended();
  log_info("cancel requested", {{"job", id}, {"user", user_.name}});
  service_->scheduler_.cancel(id, std::move(ended));
}

v1::Job Session::remove(std::uint64_t id) const {
  v1::Job job = find(id);
  if (!job.has_end_time()) throw ServiceError(kWrongState, fmt::format("job {} has not ended; cancel it first", id));
  service_->housekeeper_.delete_jobs({&id, 1});
  log_info("job deleted", {{"job", id}, {"user", user_.name}});
  return job;
}

std::unique_ptr<Feed<v1::JobEvent>> Session::watch(const v1::WatchJobRequest& request) const {
  const std::uint64_t id = find(request.id()).id();
  return std::make_unique<GuardedFeed<v1::JobEvent>>(
      *this, std::make_unique<Watch>(request, service_->data_.job(id), service_->scheduler_.updates(),
                                     [session = *this, id] { return session.find(id); }));
}

std::unique_ptr<Feed<v1::FileChunk>> Session::download(const v1::DownloadResultsRequest& request) const {
  return std::make_unique<GuardedFeed<v1::FileChunk>>(
      *this, std::make_unique<Download>(request, service_->data_.job(find(request.id()).id())));
}

std::map<std::string, std::uint64_t> Session::file_sizes(std::uint64_t id) const {
  return Download({}, service_->data_.job(find(id).id())).sizes();
}

bool Service::check_health() {
  scheduler_.load();
  return data_.room().has_room();
}

v1::ServerLoad Session::load() const {
  v1::ServerLoad load = service_->scheduler_.load();
  load.set_version(version());
  load.set_disk_full(!service_->data_.room().has_room());
  return load;
}

v1::Study Session::get_study(std::uint64_t id) const {
  std::optional<v1::Study> study = service_->store_.find_study(id);
  if (!study || !reaches(study->owner())) throw ServiceError(kNotFound, fmt::format("there is no study {}", id));
  return std::move(*study);
}

v1::ListStudiesResponse Session::list_studies(const v1::ListStudiesRequest& request) const {
  const Page page(request);
  std::vector<v1::Study> studies = service_->store_.list_studies(user_.admin ? "" : user_.name, request.name(),
                                                                 page.before(), page.count_to_fetch());
  v1::ListStudiesResponse answer;
  answer.set_next_page_token(page.trim(studies, [](const v1::Study& study) { return study.id(); }));
  for (v1::Study& study : studies) *answer.add_studies() = std::move(study);
  return answer;
}

v1::StudyReport Session::report_study(std::uint64_t id) const {
  return build_study_report(get_study(id), [this](std::uint64_t job_id) -> std::optional<std::filesystem::path> {
    const std::optional<v1::Job> job = service_->store_.find_job(job_id);
    if (!job || job->state() != v1::Job::SUCCEEDED) return std::nullopt;
    return service_->data_.job(job_id).results();
  });
}

v1::Study Session::cancel_study(std::uint64_t id) const {
  service_->scheduler_.cancel_all(jobs_of(get_study(id)));
  log_info("cancel requested", {{"study", id}, {"user", user_.name}});
  return get_study(id);
}

v1::Study Session::remove_study(std::uint64_t id) const {
  v1::Study study = get_study(id);
  if (study.queued() + study.running() > 0) {
    throw ServiceError(kWrongState, fmt::format("study {} has jobs that have not ended; cancel it first", id));
  }
  service_->housekeeper_.delete_jobs(jobs_of(study));
  log_info("study deleted", {{"study", id}, {"user", user_.name}});
  return study;
}

}  // namespace ldpm
