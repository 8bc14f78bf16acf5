#include "server/service/service.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <limits>

#include "common/text.h"
#include "ldpm/v1/folder.pb.h"
#include "ldpm/v1/service.pb.h"
#include "server/clock.h"
#include "server/log.h"
#include "server/scheduler/job_files.h"
#include "server/service/download.h"
#include "server/service/service_error.h"
#include "server/service/tokens.h"
#include "server/service/validator.h"
#include "server/service/watch.h"

namespace ldpm {
namespace {

using enum ServiceError::Kind;

constexpr unsigned kChecksAtOnce = 4;
constexpr unsigned kDefaultPageSize = 100;
constexpr unsigned kMaxPageSize = 1000;

// A page token is the id that the last page ended on, so jobs submitted meanwhile shift nothing.
std::uint64_t page_start(const std::string& token) {
  std::int64_t id = std::numeric_limits<std::int64_t>::max();
  if (token.empty()) return id;
  const char* end = token.data() + token.size();
  const auto [stop, error] = std::from_chars(token.data(), end, id);
  if (error != std::errc() || stop != end || id <= 0) {
    throw ServiceError(kInvalid, "page_token must be empty, or the next_page_token of an earlier answer");
  }
  return id;
}

}  // namespace

Service::Service(const DataFolder& data, Store& store, Scheduler& scheduler, const ServerOptions& options)
    : data_(data), store_(store), scheduler_(scheduler), options_(options), slow_tasks_(kChecksAtOnce) {}

Session Service::sign_in(std::string_view authorization) {
  constexpr std::string_view kScheme = "bearer ";
  if (lower_case(authorization.substr(0, kScheme.size())) != kScheme) {
    throw ServiceError(kUnauthenticated, "the call has no token; send \"authorization: Bearer TOKEN\"");
  }
  std::optional<User> user = store_.user_with_token(hash_token(trimmed(authorization.substr(kScheme.size()))));
  if (!user) throw ServiceError(kUnauthenticated, "the token is not valid; use the one in the server's admin.token");
  return {*this, std::move(*user)};
}

std::unique_ptr<StagedJob> Session::begin_upload() const {
  return std::make_unique<StagedJob>(service_->data_.staging(), service_->options_.max_upload_mib << 20);
}

v1::Validation Session::validate(const StagedJob& upload) const {
  return validate_upload(upload, service_->options_.worker, service_->options_.check_seconds);
}

v1::Job Session::submit(StagedJob& upload) const {
  const v1::Validation validation = validate(upload);
  if (!validation.problems().empty()) throw refusal(validation);
  write_order(upload.folder(), validation.resolved(), Durability::kSurvivesPowerLoss);
  upload.sync();
  if (upload.abandoned()) throw ServiceError(kAbandoned, "the call was cancelled");

  v1::Job job;
  job.set_name(validation.resolved().name());
  job.set_state(v1::Job::QUEUED);
  *job.mutable_warnings() = validation.warnings();
  *job.mutable_estimate() = validation.estimate();
  *job.mutable_create_time() = current_time();
  const auto place_files = [&](std::uint64_t id) { upload.move_to(service_->data_.job(id)); };
  job.set_id(service_->store_.add_job(job, user_, upload.header().threads(), place_files));
  log_info(fmt::format("job {} submitted by {}", job.id(), user_.name));
  service_->scheduler_.notice_new_job();
  *job.mutable_spec() = validation.resolved();
  return job;
}

void Session::add_live_status(v1::Job& job) const {
  if (job.state() == v1::Job::RUNNING) apply_status(read_status(service_->data_.job(job.id())), job);
}

v1::Job Session::find(std::uint64_t id) const {
  std::optional<v1::Job> job = service_->store_.find_job(id);
  if (!job) throw ServiceError(kNotFound, fmt::format("there is no job {}", id));
  add_live_status(*job);
  return std::move(*job);
}

v1::Job Session::get(std::uint64_t id) const {
  v1::Job job = find(id);
  *job.mutable_spec() = read_ordered_spec(service_->data_.job(id));
  return job;
}

v1::ListJobsResponse Session::list(const v1::ListJobsRequest& request) const {
  const unsigned size = request.page_size() == 0 ? kDefaultPageSize : std::min(request.page_size(), kMaxPageSize);
  std::vector<v1::Job> jobs = service_->store_.list_jobs(page_start(request.page_token()), size + 1);
  v1::ListJobsResponse page;
  if (jobs.size() > size) {
    jobs.pop_back();
    page.set_next_page_token(std::to_string(jobs.back().id()));
  }
  for (v1::Job& job : jobs) {
    add_live_status(job);
    *page.add_jobs() = std::move(job);
  }
  return page;
}

void Session::cancel(std::uint64_t id, std::function<void()> ended) const {
  service_->scheduler_.cancel(find(id).id(), std::move(ended));
}

std::unique_ptr<Feed<v1::JobEvent>> Session::watch(const v1::WatchJobRequest& request) const {
  const std::uint64_t id = find(request.id()).id();
  return std::make_unique<Watch>(request, service_->data_.job(id), service_->scheduler_.updates(),
                                 [session = *this, id] { return session.find(id); });
}

std::unique_ptr<Feed<v1::FileChunk>> Session::download(const v1::DownloadResultsRequest& request) const {
  return std::make_unique<Download>(request, service_->data_.job(find(request.id()).id()));
}

}  // namespace ldpm
