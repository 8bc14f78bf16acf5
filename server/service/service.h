#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include "server/base/messages.h"
#include "server/config/options.h"
#include "server/scheduler/scheduler.h"
#include "server/service/feeds/feed.h"
#include "server/service/rate_limit.h"
#include "server/service/task_pool.h"
#include "server/service/uploads/staged_job.h"
#include "server/service/uploads/validator.h"
#include "server/store/data_folder.h"
#include "server/store/housekeeper.h"
#include "server/store/store.h"

namespace ldpm {

class Session;

// The API, free of any transport. Every operation belongs to a Session, and only sign_in makes one, so no transport
// can leave a call open to all.
class Service {
 public:
  Service(const DataFolder& data, Store& store, Scheduler& scheduler, const ServerOptions& options);

  // `authorization` is the value of that header: "Bearer TOKEN". It counts as one call against the user's rate.
  // If the token came in a session cookie, the session also ends when that is signed out.
  Session sign_in(std::string_view authorization, std::string cookie_id = "");

  // Throws, or never returns, if the scheduler or the database is stuck. False if the disk is full.
  bool check_health();

  std::uint64_t max_upload_bytes() const { return options_.max_upload_mib << 20; }

  // For the operations marked "checks" and "slow". They are apart, so that long checks hold up nothing else.
  TaskPool& check_tasks() { return check_tasks_; }
  TaskPool& slow_tasks() { return slow_tasks_; }

 private:
  friend class Session;

  const DataFolder& data_;
  Store& store_;
  Scheduler& scheduler_;
  const ServerOptions& options_;
  Validator validator_;
  RateLimit rate_limit_;
  Housekeeper housekeeper_;
  // Rises whenever someone may have lost a right.
  std::atomic<std::uint64_t> access_changes_ = 0;
  TaskPool check_tasks_;
  TaskPool slow_tasks_;
};

// What one caller may do. Refusals are thrown as ServiceError. One thread at a time may use it; copies are cheap.
class Session {
 public:
  std::int64_t user_id() const { return user_.id; }
  // Throws if the token has been revoked, its cookie signed out or its user changed since sign_in. Feeds and uploads
  // call it as they go.
  void confirm() const;

  // `announced_bytes` lets an upload that is too large be refused before it is sent; 0 if unknown.
  std::unique_ptr<StagedJob> begin_upload(std::uint64_t announced_bytes) const;
  // Checks. What is submitted is on disk when the call returns.
  v1::Validation validate(const StagedJob& upload) const;
  v1::Job submit(const StagedJob& upload) const;
  v1::Study submit_study(const StagedJob& upload) const;

  // The job as it is now, without its spec. Every operation on a job reaches it through here, which checks its owner.
  v1::Job find(std::uint64_t id) const;
  v1::Job get(std::uint64_t id) const;
  v1::ListJobsResponse list(const v1::ListJobsRequest& request) const;
  v1::JobLog log(std::uint64_t id) const;
  // Calls `ended`, on any thread, once the job has ended.
  void cancel(std::uint64_t id, std::function<void()> ended) const;
  // Slow.
  v1::Job remove(std::uint64_t id) const;
  std::unique_ptr<Feed<v1::JobEvent>> watch(const v1::WatchJobRequest& request) const;
  std::unique_ptr<Feed<v1::FileChunk>> download(const v1::DownloadResultsRequest& request) const;
  // Of the files that download() would send, by name.
  std::map<std::string, std::uint64_t> file_sizes(std::uint64_t id) const;
  v1::ServerLoad load() const;
  // Of all users. `state` is a v1::Job::State.
  std::uint64_t count_jobs(int state) const { return service_->store_.count_jobs(state); }

  // Every operation on a study reaches it through here, which checks its owner.
  v1::Study get_study(std::uint64_t id) const;
  v1::ListStudiesResponse list_studies(const v1::ListStudiesRequest& request) const;
  // Slow.
  v1::StudyReport report_study(std::uint64_t id) const;
  v1::Study cancel_study(std::uint64_t id) const;
  v1::Study remove_study(std::uint64_t id) const;

  v1::User self() const;
  // Ends every session of this cookie, for good. It `expires` by itself at that Unix time.
  void sign_out(const std::string& cookie_id, std::int64_t expires) const;
  v1::Token create_user(const v1::CreateUserRequest& request) const;
  v1::ListUsersResponse list_users(const v1::ListUsersRequest& request) const;
  v1::User update_user(const v1::UpdateUserRequest& request) const;
  v1::Token create_token(const v1::CreateTokenRequest& request) const;
  v1::ListTokensResponse list_tokens(const v1::ListTokensRequest& request) const;
  v1::Token revoke_token(std::uint64_t id) const;

 private:
  friend class Service;
  Session(Service& service, User user, std::string token_hash, std::string cookie_id, std::uint64_t access_changes)
      : service_(&service),
        user_(std::move(user)),
        token_hash_(std::move(token_hash)),
        cookie_id_(std::move(cookie_id)),
        confirmed_at_(access_changes) {}

  bool reaches(const std::string& owner) const { return user_.admin || owner == user_.name; }
  void require_admin() const;
  // The caller if `name` is empty. Only an admin may name another.
  User user_named(const std::string& name) const;
  void announce_access_change() const;
  void add_live_status(v1::Job& job) const;

  Service* service_;
  User user_;
  std::string token_hash_;
  std::string cookie_id_;
  mutable std::uint64_t confirmed_at_;
};

}  // namespace ldpm
