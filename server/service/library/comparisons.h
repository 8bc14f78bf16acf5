#pragma once

#include "ldpm/v1/library.pb.h"
#include "server/service/session.h"

namespace ldpm {

class Comparisons : public Operations {
 public:
  using Operations::Operations;

  // Slow.
  v1::SavedComparison save(const v1::SavedComparison& given) const;
  v1::SavedComparison get(std::uint64_t id) const;
  v1::ComparisonList list(const v1::ListAllRequest& request = {}) const;
  v1::SavedComparison remove(std::uint64_t id) const;
};

}  // namespace ldpm
