#include "server/service/library/comparisons.h"

#include <fmt/format.h>

#include "common/text.h"
#include "server/base/clock.h"
#include "server/service/jobs/jobs.h"
#include "server/service/studies/studies.h"

namespace ldpm {

static void check_comparison(const v1::SavedComparison& comparison) {
  constexpr std::size_t kMostBytes = 3 << 20;  // It travels in one message.
  constexpr std::size_t kMostNameBytes = 800;
  constexpr int kMostCurves = 200;
  if (trimmed(comparison.name()).empty() ||
      comparison.name().size() + comparison.x().size() + comparison.y().size() > kMostNameBytes)
    throw ServiceError(kInvalid,
                       fmt::format("a comparison needs a name, of at most {} bytes with its axes", kMostNameBytes));
  if (comparison.job_ids_size() + comparison.study_ids_size() + comparison.measured_size() > kMostCurves)
    throw ServiceError(kOverLimit,
                       fmt::format("a comparison may hold {} jobs, studies and measured curves", kMostCurves));
  if (comparison.ByteSizeLong() > kMostBytes)
    throw ServiceError(kOverLimit, "a comparison may hold 3 MiB, or about 390,000 measured numbers; remove a curve");
  for (const v1::SavedComparison::Measured& measured : comparison.measured()) {
    for (const v1::SavedComparison::Measured::Column& column : measured.columns()) {
      if (column.values_size() != measured.columns(0).values_size())
        throw ServiceError(kInvalid, "the columns of a measured curve must be equally long");
    }
  }
}

v1::SavedComparison Comparisons::save(const v1::SavedComparison& given) const {
  check_comparison(given);
  backend_.data.room().require_room();
  v1::SavedComparison comparison = given;
  comparison.set_owner(caller().name);
  *comparison.mutable_create_time() = current_time();
  if (given.id() != 0) {
    const v1::SavedComparison earlier = get(given.id());
    require_owner(earlier.owner(), fmt::format("comparison {}", given.id()));
    comparison.set_owner(earlier.owner());
    *comparison.mutable_create_time() = earlier.create_time();
  }
  for (const std::uint64_t id : given.job_ids()) Jobs(session_).find(id);
  for (const std::uint64_t id : given.study_ids()) Studies(session_).get(id);
  comparison.set_id(
      backend_.store.save_comparison(backend_.store.find_user(comparison.owner()).value_or(caller()), comparison));
  announce_access_change();
  return comparison;
}

v1::SavedComparison Comparisons::get(std::uint64_t id) const {
  std::optional<v1::SavedComparison> comparison = backend_.store.find_comparison(id);
  if (comparison && (reaches(comparison->owner()) || is_shared(v1::Item::COMPARISON, id)))
    return std::move(*comparison);
  throw ServiceError(kNotFound, fmt::format("there is no comparison {}", id));
}

v1::ComparisonList Comparisons::list(const v1::ListAllRequest& /*request*/) const {
  v1::ComparisonList answer;
  for (v1::SavedComparison& comparison : backend_.store.list_comparisons(caller()))
    *answer.add_comparisons() = std::move(comparison);
  return answer;
}

v1::SavedComparison Comparisons::remove(std::uint64_t id) const {
  v1::SavedComparison comparison = get(id);
  require_owner(comparison.owner(), fmt::format("comparison {}", id));
  backend_.data.room().with_reserve([&] { backend_.store.delete_comparison(id); });
  announce_access_change();
  return comparison;
}

}  // namespace ldpm
