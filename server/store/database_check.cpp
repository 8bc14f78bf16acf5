#include "server/store/database_check.h"

#include <sqlite3.h>

#include <ctime>
#include <string>

#include "ldpm/v1/service.pb.h"
#include "server/base/log.h"
#include "server/store/query.h"
#include "server/store/schema.h"

namespace ldpm {
namespace {

using namespace std::chrono_literals;

constexpr auto kLongestWait = 200ms;
// A reading that takes less of the processor than this costs about as much as serving a page, and needs no rest.
constexpr auto kSlightCost = 5ms;
// Otherwise the rest is this many times the cost.
constexpr int kRestFactor = 100;
constexpr int kStepsBetweenStopChecks = 10'000;

std::chrono::nanoseconds thread_time() {
  std::timespec time{};
  ::clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

// SQLite has no checksums, so a record may be garbled inside a sound page.
std::string garbled_record(const SQLite::Database& database, const std::string& table, const char* column,
                           google::protobuf::MessageLite&& record) {
  for (SqlQuery rows(database, std::string("SELECT id, ") + column + " FROM " + table); rows.executeStep();) {
    if (!record.ParseFromString(rows.text(column))) return "record " + rows.text("id") + " of " + table + " is garbled";
  }
  return "";
}

// Empty if there is none. It throws if it cannot tell.
std::string damage_in(const std::filesystem::path& file, std::atomic<bool>& is_stopping) {
  // SQLite would take an empty file for a new database, and delete its log.
  if (!std::filesystem::exists(file) || std::filesystem::is_empty(file)) return "the file is missing or empty";
  try {
    // A connection of its own has no pages in its cache.
    const SQLite::Database database(file.string(), SQLite::OPEN_READONLY, kBusyMilliseconds);
    const auto stops = [](void* flag) { return static_cast<std::atomic<bool>*>(flag)->load() ? 1 : 0; };
    sqlite3_progress_handler(database.getHandle(), kStepsBetweenStopChecks, stops, &is_stopping);
    SqlQuery check(database, "PRAGMA integrity_check(1)");
    check.executeStep();
    if (std::string verdict = check.getColumn(0).getString(); verdict != "ok") return verdict;
    for (const std::string& damage : {garbled_record(database, "jobs", "details", v1::Job()),
                                      garbled_record(database, "studies", "details", v1::Study()),
                                      garbled_record(database, "fits", "details", v1::Fit()),
                                      garbled_record(database, "fits", "plan", v1::FitPlan())}) {
      if (!damage.empty()) return damage;
    }
    return "";
  } catch (const SQLite::Exception& error) {
    const int code = error.getErrorCode();
    const bool is_unreadable =
        error.getExtendedErrorCode() == SQLITE_IOERR_READ || error.getExtendedErrorCode() == SQLITE_IOERR_SHORT_READ;
    // The last is that of a missing table.
    if (is_unreadable || code == SQLITE_CORRUPT || code == SQLITE_NOTADB || code == SQLITE_ERROR) return error.what();
    throw;
  }
}

}  // namespace

bool DatabaseCheck::finds_damage() {
  std::unique_lock lock(mutex_);
  const bool is_due =
      !reading_.valid() || (reading_.wait_for(0s) == std::future_status::ready && Clock::now() >= reading_.get());
  if (!is_due) return is_damaged_;
  const auto reading = reading_ = std::async(std::launch::async, [this] { return read(); }).share();
  lock.unlock();
  reading.wait_for(kLongestWait);
  return is_damaged_;
}

Clock::time_point DatabaseCheck::read() {
  const std::chrono::nanoseconds start = thread_time();
  try {
    const std::string damage = damage_in(file_, is_stopping_);
    if (!is_damaged_.exchange(!damage.empty()) && !damage.empty())
      log_error("the database is damaged; restore a backup", {{"error", damage}});
  } catch (const std::exception& error) {
    if (!is_stopping_) log_warning("cannot check the database", {{"error", error.what()}});
  }
  const std::chrono::nanoseconds cost = thread_time() - start;
  return cost < kSlightCost ? Clock::now() : Clock::now() + kRestFactor * cost;
}

}  // namespace ldpm
