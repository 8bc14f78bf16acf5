#pragma once

#include "ldpm/v1/errands.pb.h"
#include "server/service/session.h"
#include "server/service/uploads/staged_job.h"

namespace ldpm {

// Reports and pictures of cracks, which a worker writes.
class Documents : public Operations {
 public:
  using Operations::Operations;

  // Both are checks.
  v1::Document get(const v1::DocumentRequest& request) const;
  v1::Document write(const StagedJob& upload) const;

 private:
  void describe_job(std::uint64_t id, v1::DocumentOrder& order) const;
  void describe_study(std::uint64_t id, v1::DocumentOrder& order) const;
  void describe_fit(std::uint64_t id, v1::DocumentOrder& order) const;
  v1::Document ask(const v1::DocumentOrder& order, const StagedJob& staging) const;
};

}  // namespace ldpm
