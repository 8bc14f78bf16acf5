#include "server/service/uploads/admission.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "server/base/clock.h"
#include "server/scheduler/policy.h"
#include "server/service/uploads/validator.h"
#include "server/store/data_folder.h"
#include "spec/problems.h"

namespace ldpm {

Submission submission_of(const v1::JobHeader& header, const User& user, const ServerOptions& options) {
  constexpr std::size_t kMaxRequestIdBytes = 128;
  constexpr int kMaxPriority = 10;
  if (header.request_id().size() > kMaxRequestIdBytes) {
    throw ServiceError(kInvalid, fmt::format("request_id may hold at most {} bytes", kMaxRequestIdBytes));
  }
  // As problems, so that a form can point to its field.
  v1::Validation verdict;
  if (header.priority() < -kMaxPriority || header.priority() > kMaxPriority)
    *verdict.add_problems() = problem_at("priority", fmt::format("must be from -{0} to {0}", kMaxPriority));
  if (!std::isfinite(header.time_limit_seconds()) || header.time_limit_seconds() < 0)
    *verdict.add_problems() = problem_at("time_limit_seconds", "must be above 0, or 0 to leave it to the server");
  if (!verdict.problems().empty()) throw refusal(verdict, "");
  return {user, header.request_id(), options.max_queued};
}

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

Store::NewJob accept(const v1::Validation& validation, const v1::JobHeader& header, const User& user,
                     const ServerOptions& options, const std::string& place) {
  if (!validation.problems().empty()) throw refusal(validation, place);
  if (const std::string why = misfit(validation.estimate(), options); !why.empty()) {
    throw ServiceError(kOverLimit, place + why);
  }
  v1::Job job;
  job.set_name(validation.resolved().name());
  job.set_state(v1::Job::QUEUED);
  job.set_concrete(validation.resolved().provenance().concrete());
  job.set_owner(user.name);
  job.set_priority(header.priority());
  *job.mutable_warnings() = validation.warnings();
  *job.mutable_estimate() = validation.estimate();
  *job.mutable_create_time() = current_time();
  double time_limit = header.time_limit_seconds();
  if (options.time_limit_seconds && (time_limit == 0 || time_limit > *options.time_limit_seconds)) {
    if (time_limit > 0)
      job.add_warnings(fmt::format("the time limit is lowered to this server's {:g} s", *options.time_limit_seconds));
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

void claim_disk(const StagedJob& upload, const v1::Estimate& estimate, std::size_t count, const std::string& place) {
  upload.disk().add_jobs(estimate, count, upload.named_bytes(), place);
}

void claim_disk(const StagedJob& upload, const v1::FitPlan& plan) {
  for (const v1::FitPlan::Test& test : plan.tests())
    claim_disk(upload, test.estimate(), std::max<std::size_t>(1, plan.start().estimated_runs() / plan.tests().size()));
}

Store::PlaceFiles placing(const std::vector<JobFolder>& folders, const StagedJob& upload, const DataFolder& data) {
  if (upload.abandoned()) throw ServiceError(kAbandoned, "the call was cancelled");
  return [&](std::span<const std::uint64_t> ids) {
    for (std::size_t i = 0; i < ids.size(); ++i) upload.move(folders[i], data.job(ids[i]));
    upload.disk().hand_over(ids);
    sync_folder(data.jobs());
  };
}

}  // namespace ldpm
