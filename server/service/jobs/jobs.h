#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "server/service/session.h"
#include "server/service/uploads/staged_job.h"

namespace ldpm {

class Jobs : public Operations {
 public:
  using Operations::Operations;

  // `announced_bytes` lets an upload that is too large be refused before it is sent; 0 if unknown.
  std::unique_ptr<StagedJob> begin_upload(std::uint64_t announced_bytes) const;
  // Checks. What is submitted is on disk when the call returns.
  v1::Validation validate(const StagedJob& upload) const;
  v1::Drawing draw(const StagedJob& upload) const;
  v1::Job submit(const StagedJob& upload) const;

  // The job as it is now, without its spec. Every operation on a job reaches it through here, which checks who asks.
  v1::Job find(std::uint64_t id) const;
  v1::Job get(std::uint64_t id) const;
  v1::ListJobsResponse list(const v1::ListJobsRequest& request) const;
  v1::JobLog log(std::uint64_t id) const;
  // Calls `ended`, on any thread, once the job has ended.
  void cancel(std::uint64_t id, std::function<void()> ended) const;
  // Slow.
  v1::Job remove(std::uint64_t id) const;

  // Of all users. `state` is a v1::Job::State.
  v1::ServerLoad load() const;
  std::uint64_t count(int state) const { return backend_.store.count_jobs(state); }

 private:
  void add_live_status(v1::Job& job) const;
};

}  // namespace ldpm
