#pragma once

#include <cstdint>
#include <memory>

#include "ldpm/v1/errands.pb.h"
#include "ldpm/v1/fit_service.pb.h"
#include "server/service/feeds/feed.h"
#include "server/service/session.h"
#include "server/service/uploads/staged_job.h"

namespace ldpm {

class Fits : public Operations {
 public:
  using Operations::Operations;

  // Checks. What is submitted is on disk when the call returns.
  v1::Fit validate(const StagedJob& upload) const;
  v1::Fit submit(const StagedJob& upload) const;

  // Every operation on a fit reaches it through here, which checks its owner.
  v1::Fit get(std::uint64_t id) const;
  v1::ListFitsResponse list(const v1::ListFitsRequest& request) const;
  std::unique_ptr<Feed<v1::Fit>> watch(std::uint64_t id) const;
  // The id of a job whose inputs are the fit's uploaded files.
  std::uint64_t first_run(std::uint64_t id) const;

  // Slow.
  v1::FitFiles files(std::uint64_t id) const;
  v1::Fit cancel(std::uint64_t id) const;
  v1::Fit remove(std::uint64_t id) const;

 private:
  v1::PlannedFit plan(const StagedJob& upload) const;
};

}  // namespace ldpm
