#pragma once

#include <cstdint>

#include "server/service/session.h"
#include "server/service/uploads/staged_job.h"

namespace ldpm {

class Studies : public Operations {
 public:
  using Operations::Operations;

  // Checks. What is submitted is on disk when the call returns.
  v1::Study submit(const StagedJob& upload) const;

  // Every operation on a study reaches it through here, which checks who asks.
  v1::Study get(std::uint64_t id) const;
  v1::ListStudiesResponse list(const v1::ListStudiesRequest& request) const;
  // Slow.
  v1::StudyReport report(std::uint64_t id) const;
  v1::Study cancel(std::uint64_t id) const;
  v1::Study remove(std::uint64_t id) const;
};

}  // namespace ldpm
