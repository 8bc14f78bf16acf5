#include <fmt/format.h>

#include "server/base/clock.h"
#include "server/base/service_error.h"
#include "server/store/job_rows.h"

namespace ldpm {
namespace {

constexpr std::int64_t kMostFitsAtWork = 20;

v1::Fit head_of(v1::Fit fit) {
  fit.clear_parameters();
  fit.clear_tests();
  fit.clear_material();
  fit.clear_notes();
  fit.clear_warnings();
  fit.clear_given();
  return fit;
}

v1::Fit with_counts(const SQLite::Database& database, const SqlQuery& row) {
  auto fit = row.details<v1::Fit>();
  for (SqlQuery runs(database, "SELECT state, count(*) AS runs FROM jobs WHERE fit = ? GROUP BY state", fit.id());
       runs.executeStep();) {
    const std::int64_t state = runs.integer("state");
    const auto count = static_cast<unsigned>(runs.integer("runs"));
    if (state == v1::Job::FAILED) fit.set_failed_runs(count);
    state <= v1::Job::RUNNING ? fit.set_active_runs(fit.active_runs() + count) : fit.set_runs(fit.runs() + count);
  }
  return fit;
}

// False if the fit had ended.
bool write_progress(const SQLite::Database& database, const v1::Fit& fit, std::span<const Store::NewJob> runs,
                    const Store::PlaceFiles& place_files) {
  v1::Fit stored = fit;
  stored.clear_runs();
  stored.clear_failed_runs();
  stored.clear_active_runs();
  SqlQuery update(database,
                  "UPDATE fits SET ended = nullif(?, 0), head = ?, details = ? WHERE id = ? AND ended IS NULL",
                  fit.end_time().seconds(), head_of(stored), stored, fit.id());
  if (update.exec() == 0) return false;
  std::vector<std::uint64_t> ids;
  for (Store::NewJob run : runs) {
    run.first.set_fit_id(fit.id());
    ids.push_back(insert_job(database, run.first, run.second, ""));
  }
  if (!ids.empty()) place_files(ids);
  return true;
}

}  // namespace

std::uint64_t Store::fit_of(const Submission& submission) {
  const std::lock_guard lock(read_mutex_);
  return made_by(*reader_, "fits", submission);
}

std::uint64_t Store::add_fit(const Submission& submission, const v1::FitPlan& plan, v1::Fit fit,
                             std::span<const NewJob> runs, const PlaceFiles& place_files) {
  const std::lock_guard lock(write_mutex_);
  if (const std::uint64_t earlier = made_by(*writer_, "fits", submission)) return earlier;
  require_room(*writer_, submission, runs.size());
  if (SqlQuery(*writer_, "SELECT count(*) FROM fits WHERE owner = ? AND ended IS NULL", submission.owner.id).scalar() >=
      kMostFitsAtWork) {
    throw ServiceError(
        kOverLimit,
        fmt::format("you have {} fits at work, which is the limit; wait for one, or cancel one", kMostFitsAtWork));
  }
  SQLite::Transaction transaction(*writer_);
  SqlQuery(*writer_, "INSERT INTO fits (owner, request_id, head, details, plan) VALUES (?, nullif(?, ''), x'', x'', ?)",
           submission.owner.id, submission.request_id, plan)
      .exec();
  fit.set_id(writer_->getLastInsertRowid());
  write_progress(*writer_, fit, runs, place_files);
  transaction.commit();
  return fit.id();
}

bool Store::update_fit(const v1::Fit& fit, std::span<const NewJob> runs, const PlaceFiles& place_files) {
  const std::lock_guard lock(write_mutex_);
  SQLite::Transaction transaction(*writer_);
  const bool was_at_work = write_progress(*writer_, fit, runs, place_files);
  transaction.commit();
  return was_at_work;
}

void Store::fail_fit(std::uint64_t id, const std::string& error) {
  const std::lock_guard lock(write_mutex_);
  v1::Fit fit;
  {
    SqlQuery row(*writer_, "SELECT head, details, name FROM fits JOIN users ON owner = users.id WHERE fits.id = ?", id);
    if (!row.executeStep()) return;
    if (!fit.ParseFromString(row.text("details")) && !fit.ParseFromString(row.text("head"))) fit.Clear();
    fit.set_owner(row.text("name"));
  }
  fit.set_id(id);
  fit.set_state(v1::Fit::FAILED);
  fit.set_error(error);
  *fit.mutable_end_time() = current_time();
  write_progress(*writer_, fit, {}, {});
}

void Store::queue_runs_again(std::uint64_t fit_id, std::span<const std::uint64_t> runs) {
  const std::lock_guard lock(write_mutex_);
  if (SqlQuery(*writer_, "SELECT count(*) FROM fits WHERE id = ? AND ended IS NULL", fit_id).scalar() == 0) return;
  SQLite::Transaction transaction(*writer_);
  for (const std::uint64_t id : runs) {
    SqlQuery row(*writer_, "SELECT id, details FROM jobs WHERE id = ? AND fit = ?", id, fit_id);
    if (!row.executeStep()) continue;
    auto job = row.details<v1::Job>();
    job.set_state(v1::Job::QUEUED);
    job.clear_failure();
    job.clear_error();
    job.clear_progress();
    job.clear_end_time();
    SqlQuery(*writer_,
             "UPDATE jobs SET state = ?, ended = NULL, details = ?, cancel_requested = 0, seconds_run = 0, deaths = 0, "
             "checkpoint_step = 0 WHERE id = ?",
             job.state(), job, id)
        .exec();
  }
  transaction.commit();
}

std::optional<v1::Fit> Store::find_fit(std::uint64_t id, Detail detail) {
  const std::lock_guard lock(read_mutex_);
  SqlQuery query(
      *reader_,
      fmt::format("SELECT id, {} AS details FROM fits WHERE id = ?", detail == Detail::kHead ? "head" : "details"), id);
  return query.executeStep() ? std::optional(with_counts(*reader_, query)) : std::nullopt;
}

v1::FitPlan Store::plan_of_fit(std::uint64_t id) {
  const std::lock_guard lock(read_mutex_);
  SqlQuery query(*reader_, "SELECT plan FROM fits WHERE id = ?", id);
  v1::FitPlan plan;
  if (!query.executeStep() || !plan.ParseFromString(query.text("plan")))
    throw ServiceError(kInternal, "its stored plan is damaged; submit the fit again");
  return plan;
}

std::vector<v1::Fit> Store::list_fits(const std::string& owner, std::uint64_t before, unsigned count) {
  const std::lock_guard lock(read_mutex_);
  SqlQuery query(*reader_,
                 "SELECT id, head AS details FROM fits WHERE id < ?1 AND "
                 "(?2 = '' OR owner = (SELECT id FROM users WHERE name = ?2)) ORDER BY id DESC LIMIT ?3",
                 before, owner, count);
  return query.all([&](const SqlQuery& row) { return with_counts(*reader_, row); });
}

std::vector<std::uint64_t> Store::fits_at_work() {
  const std::lock_guard lock(read_mutex_);
  return SqlQuery(*reader_,
                  "SELECT id FROM fits INDEXED BY fits_at_work WHERE ended IS NULL "
                  "UNION SELECT fit FROM jobs INDEXED BY jobs_by_state WHERE state = ? AND fit IS NOT NULL",
                  v1::Job::RUNNING)
      .ids();
}

std::vector<std::uint64_t> Store::runs_of_fit(std::uint64_t id) {
  const std::lock_guard lock(read_mutex_);
  return SqlQuery(*reader_, "SELECT id FROM jobs WHERE fit = ? ORDER BY id", id).ids();
}

}  // namespace ldpm
