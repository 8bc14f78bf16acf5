#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string_view>
#include <utility>

#include "server/data_folder.h"
#include "server/messages.h"
#include "server/options.h"
#include "server/scheduler/scheduler.h"
#include "server/service/feed.h"
#include "server/service/staged_job.h"
#include "server/service/task_pool.h"
#include "server/store/store.h"

namespace ldpm {

class Session;

// The API, free of any transport. Every operation belongs to a Session, and only sign_in makes one, so no transport
// can leave a call open to all.
class Service {
 public:
  Service(const DataFolder& data, Store& store, Scheduler& scheduler, const ServerOptions& options);

  // `authorization` is the value of that header: "Bearer TOKEN".
  Session sign_in(std::string_view authorization);

  // For the operations marked slow.
  TaskPool& slow_tasks() { return slow_tasks_; }

 private:
  friend class Session;

  const DataFolder& data_;
  Store& store_;
  Scheduler& scheduler_;
  const ServerOptions& options_;
  TaskPool slow_tasks_;
};

// What one caller may do. Any thread may use it; refusals are thrown as ServiceError.
class Session {
 public:
  std::unique_ptr<StagedJob> begin_upload() const;
  // Slow.
  v1::Validation validate(const StagedJob& upload) const;
  // Slow. The job is on disk when it returns.
  v1::Job submit(StagedJob& upload) const;

  v1::Job get(std::uint64_t id) const;
  v1::ListJobsResponse list(const v1::ListJobsRequest& request) const;
  // The job as it is now, without its spec. Every operation on a job reaches it through here.
  v1::Job find(std::uint64_t id) const;
  // Calls `ended`, on any thread, once the job has ended.
  void cancel(std::uint64_t id, std::function<void()> ended) const;

  std::unique_ptr<Feed<v1::JobEvent>> watch(const v1::WatchJobRequest& request) const;
  std::unique_ptr<Feed<v1::FileChunk>> download(const v1::DownloadResultsRequest& request) const;

 private:
  friend class Service;
  Session(Service& service, User user) : service_(&service), user_(std::move(user)) {}

  void add_live_status(v1::Job& job) const;

  Service* service_;
  User user_;
};

}  // namespace ldpm
