#include "server/store/job_rows.h"

#include <fmt/format.h>

#include "server/base/service_error.h"
#include "server/store/schema.h"

namespace ldpm {

std::uint64_t made_by(const SQLite::Database& database, const std::string& table, const Submission& submission) {
  return SqlQuery(database, "SELECT id FROM " + table + " WHERE owner = ? AND request_id = ?", submission.owner.id,
                  submission.request_id)
      .scalar();
}

void require_room(const SQLite::Database& database, const Submission& submission, std::size_t more) {
  const std::uint64_t queued = SqlQuery(database, "SELECT count(*) FROM jobs WHERE state = ? AND owner = ?",
                                        v1::Job::QUEUED, submission.owner.id)
                                   .scalar();
  if (queued + more <= submission.max_queued) return;
  throw ServiceError(kOverLimit,
                     fmt::format("you have {} jobs queued, and {} more would pass this server's limit of {}; wait, "
                                 "cancel some, or ask its admin to raise --max-queued",
                                 queued, more, submission.max_queued));
}

std::uint64_t insert_job(const SQLite::Database& database, const v1::Job& job, const QueueEntry& entry,
                         const std::string& request_id) {
  SqlQuery(
      database,
      "INSERT INTO jobs (owner, state, study, fit, request_id, name, priority, threads, useful_threads, memory_bytes, "
      "time_limit, details) VALUES (?, ?, nullif(?, 0), nullif(?, 0), nullif(?, ''), ?, ?, ?, ?, ?, ?, ?)",
      entry.owner, job.state(), job.study_id(), job.fit_id(), request_id, folded(job.name()), entry.priority,
      entry.threads, entry.useful_threads, entry.memory_bytes, entry.time_limit, job)
      .exec();
  return database.getLastInsertRowid();
}

}  // namespace ldpm
