#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "server/base/clock.h"
#include "server/store/job_rows.h"
#include "server/store/query.h"
#include "server/store/schema.h"
#include "server/store/store.h"

namespace ldpm {
namespace {

const std::string kSelectEntries = "SELECT jobs.*, admin FROM users CROSS JOIN jobs ON ";
const std::string kOwnerNamed = " AND owner = (SELECT id FROM users WHERE name = ?3)";

QueueEntry entry_in(const SqlQuery& row) {
  QueueEntry entry;
  entry.id = row.integer("id");
  entry.owner = row.integer("owner");
  entry.by_admin = row.integer("admin") != 0;
  entry.priority = row.getColumn("priority").getInt();
  entry.threads = row.integer("threads");
  entry.useful_threads = row.integer("useful_threads");
  entry.memory_bytes = row.integer("memory_bytes");
  entry.time_limit = row.getColumn("time_limit").getDouble();
  entry.granted_threads = row.integer("granted_threads");
  entry.cancel_requested = row.integer("cancel_requested") != 0;
  entry.launch_time = row.getColumn("launch_time").getDouble();
  entry.seconds_run = row.getColumn("seconds_run").getDouble();
  entry.deaths = row.integer("deaths");
  entry.checkpoint_step = row.integer("checkpoint_step");
  return entry;
}

std::optional<v1::Job> job_with_id(const SQLite::Database& database, std::uint64_t id) {
  SqlQuery query(database, "SELECT id, details FROM jobs WHERE id = ?", id);
  return query.executeStep() ? std::optional(query.details<v1::Job>()) : std::nullopt;
}

void write_details(const SQLite::Database& database, const v1::Job& job) {
  SqlQuery(database, "UPDATE jobs SET state = ?, ended = nullif(?, 0), details = ? WHERE id = ?", job.state(),
           job.end_time().seconds(), job, job.id())
      .exec();
}

// With its counts, and without the members that have been deleted.
v1::Study study_in(const SQLite::Database& database, const SqlQuery& row) {
  auto study = row.details<v1::Study>();
  std::set<std::uint64_t> ids;
  std::array<unsigned, v1::Job::State_ARRAYSIZE> counts{};
  for (SqlQuery jobs(database, "SELECT id, state FROM jobs WHERE study = ?", study.id()); jobs.executeStep();) {
    ids.insert(jobs.integer("id"));
    ++counts.at(jobs.integer("state"));
  }
  study.set_queued(counts[v1::Job::QUEUED]);
  study.set_running(counts[v1::Job::RUNNING]);
  study.set_succeeded(counts[v1::Job::SUCCEEDED]);
  study.set_failed(counts[v1::Job::FAILED]);
  study.set_cancelled(counts[v1::Job::CANCELLED]);
  const auto is_gone = [&](const v1::Study::Member& member) { return !ids.contains(member.job_id()); };
  for (v1::Study::Point& point : *study.mutable_points()) {
    auto& members = *point.mutable_members();
    members.erase(std::remove_if(members.begin(), members.end(), is_gone), members.end());
  }
  return study;
}

}  // namespace

std::uint64_t Store::job_of(const Submission& submission) {
  const std::lock_guard lock(read_mutex_);
  return made_by(*reader_, "jobs", submission);
}

std::uint64_t Store::study_of(const Submission& submission) {
  const std::lock_guard lock(read_mutex_);
  return made_by(*reader_, "studies", submission);
}

std::uint64_t Store::add_job(const Submission& submission, const NewJob& job, const PlaceFiles& place_files) {
  const std::lock_guard lock(write_mutex_);
  if (const std::uint64_t earlier = made_by(*writer_, "jobs", submission)) return earlier;
  require_room(*writer_, submission, 1);
  SQLite::Transaction transaction(*writer_);
  const std::uint64_t id = insert_job(*writer_, job.first, job.second, submission.request_id);
  place_files({&id, 1});
  transaction.commit();
  return id;
}

std::uint64_t Store::add_study(const Submission& submission, v1::Study study, std::span<const NewJob> jobs,
                               const PlaceFiles& place_files) {
  const std::lock_guard lock(write_mutex_);
  if (const std::uint64_t earlier = made_by(*writer_, "studies", submission)) return earlier;
  require_room(*writer_, submission, jobs.size());
  SQLite::Transaction transaction(*writer_);
  SqlQuery(*writer_, "INSERT INTO studies (owner, request_id, name, details) VALUES (?, nullif(?, ''), ?, x'')",
           submission.owner.id, submission.request_id, folded(study.name()))
      .exec();
  study.set_id(writer_->getLastInsertRowid());
  std::vector<std::uint64_t> ids;
  for (v1::Study::Point& point : *study.mutable_points()) {
    for (v1::Study::Member& member : *point.mutable_members()) {
      auto [job, entry] = jobs[ids.size()];
      job.set_study_id(study.id());
      member.set_job_id(ids.emplace_back(insert_job(*writer_, job, entry, "")));
    }
  }
  SqlQuery(*writer_, "UPDATE studies SET details = ? WHERE id = ?", study, study.id()).exec();
  place_files(ids);
  transaction.commit();
  return study.id();
}

std::optional<v1::Job> Store::find_job(std::uint64_t id) {
  const std::lock_guard lock(read_mutex_);
  return job_with_id(*reader_, id);
}

std::optional<v1::Study> Store::find_study(std::uint64_t id) {
  const std::lock_guard lock(read_mutex_);
  SqlQuery query(*reader_, "SELECT id, details FROM studies WHERE id = ?", id);
  return query.executeStep() ? std::optional(study_in(*reader_, query)) : std::nullopt;
}

std::vector<v1::Job> Store::list_jobs(const v1::ListJobsRequest& filter, std::uint64_t before, unsigned count) {
  if (filter.max_id() != 0 && filter.max_id() < before) before = filter.max_id() + 1;
  // Only the filters that are set appear, so that SQLite can choose an index.
  std::string sql = "SELECT id, details FROM jobs WHERE id < ?1 AND id >= ?2";
  if (!filter.owner().empty()) sql += kOwnerNamed;
  if (!filter.name_contains().empty()) sql += " AND instr(name, ?4)";
  if (filter.study_id() != 0) sql += " AND study = ?5";
  sql += filter.fit_id() != 0 ? " AND fit = ?7" : " AND fit IS NULL AND ?7 = 0";
  const std::set<int> states(filter.states().begin(), filter.states().end());
  if (!states.empty()) sql += fmt::format(" AND state IN ({})", fmt::join(states, ","));

  const std::lock_guard lock(read_mutex_);
  SqlQuery query(*reader_, sql + " ORDER BY id DESC LIMIT ?6", before, std::min(filter.min_id(), before),
                 filter.owner(), folded(filter.name_contains()), filter.study_id(), count, filter.fit_id());
  return query.all([](const SqlQuery& row) { return row.details<v1::Job>(); });
}

std::vector<v1::Study> Store::list_studies(const std::string& owner, const std::string& name, std::uint64_t before,
                                           unsigned count) {
  const std::lock_guard lock(read_mutex_);
  SqlQuery query(*reader_,
                 "SELECT id, details FROM studies WHERE id < ?1 AND ?2 IN ('', name)" +
                     (owner.empty() ? "" : kOwnerNamed) + " ORDER BY id DESC LIMIT ?4",
                 before, folded(name), owner, count);
  std::vector<v1::Study> studies;
  while (query.executeStep()) {
    v1::Study& study = studies.emplace_back(study_in(*reader_, query));
    study.clear_points();
    if (study.has_design()) study.mutable_design()->Clear();
  }
  return studies;
}

void Store::update_job(const v1::Job& job, const QueueEntry& entry) {
  const std::lock_guard lock(write_mutex_);
  SQLite::Transaction transaction(*writer_);
  write_details(*writer_, job);
  SqlQuery(*writer_,
           "UPDATE jobs SET granted_threads = ?, launch_time = ?, seconds_run = ?, deaths = ?, checkpoint_step = ? "
           "WHERE id = ?",
           entry.granted_threads, entry.launch_time, entry.seconds_run, entry.deaths, entry.checkpoint_step, job.id())
      .exec();
  transaction.commit();
}

void Store::cancel_jobs(std::span<const std::uint64_t> ids) {
  const std::lock_guard lock(write_mutex_);
  SQLite::Transaction transaction(*writer_);
  for (const std::uint64_t id : ids) {
    SqlQuery(*writer_, "UPDATE jobs SET cancel_requested = 1 WHERE id = ? AND ended IS NULL", id).exec();
    if (auto job = job_with_id(*writer_, id); job && job->state() == v1::Job::QUEUED) {
      job->set_state(v1::Job::CANCELLED);
      *job->mutable_end_time() = current_time();
      write_details(*writer_, *job);
    }
  }
  transaction.commit();
}

std::vector<QueueEntry> Store::queued_jobs(unsigned count) {
  const std::lock_guard lock(read_mutex_);
  return SqlQuery(*reader_,
                  kSelectEntries +
                      "jobs.id IN (SELECT id FROM jobs WHERE state = ? AND owner = users.id "
                      "ORDER BY priority DESC, id LIMIT ?)",
                  v1::Job::QUEUED, count)
      .all(entry_in);
}

std::vector<QueueEntry> Store::running_jobs() {
  const std::lock_guard lock(read_mutex_);
  return SqlQuery(*reader_, kSelectEntries + "owner = users.id WHERE state = ?", v1::Job::RUNNING).all(entry_in);
}

std::uint64_t Store::count_jobs(int state) {
  const std::lock_guard lock(read_mutex_);
  return SqlQuery(*reader_, "SELECT count(*) FROM jobs WHERE state = ?", state).scalar();
}

}  // namespace ldpm
