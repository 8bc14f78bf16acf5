#include "server/store/disk_census.h"

#include <chrono>
#include <future>
#include <utility>
#include <vector>

#include "server/base/log.h"
#include "server/store/query.h"
#include "server/store/schema.h"

namespace ldpm {
namespace {

constexpr std::chrono::seconds kLongestCensusWait(1);

// Each job's id and owner. Those that have not ended come first, since they are about to be held to the limits.
std::vector<std::pair<std::int64_t, std::int64_t>> stored_jobs(const DataFolder& data) {
  const SQLite::Database database(data.database().string(), SQLite::OPEN_READONLY, kBusyMilliseconds);
  SqlQuery query(database, "SELECT id, owner FROM jobs ORDER BY ended IS NOT NULL");
  return query.all([](const SqlQuery& row) { return std::pair(row.integer("id"), row.integer("owner")); });
}

void count_jobs(const DataFolder& data, const std::stop_token& stop) {
  try {
    for (const auto& [id, owner] : stored_jobs(data)) {
      if (stop.stop_requested()) return;
      data.ledger().enter(id, owner, data.job(id));
    }
  } catch (const std::exception& error) {
    log_error("cannot count the disk that the stored jobs take", {{"error", error.what()}});
  }
}

}  // namespace

std::jthread start_disk_census(const DataFolder& data) {
  std::packaged_task<void(std::stop_token)> count([&data](const std::stop_token& stop) { count_jobs(data, stop); });
  const std::future<void> done = count.get_future();
  std::jthread thread(std::move(count));
  done.wait_for(kLongestCensusWait);
  return thread;
}

}  // namespace ldpm
