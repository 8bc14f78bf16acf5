#include "server/store/store.h"

#include <SQLiteCpp/SQLiteCpp.h>

#include <stdexcept>

#include "ldpm/v1/service.pb.h"
#include "server/store/schema.h"

namespace ldpm {
namespace {

constexpr int kBusyMilliseconds = 5000;
constexpr std::int64_t kNoLimit = -1;

std::int64_t as_integer(std::uint64_t id) { return static_cast<std::int64_t>(id); }

void bind_details(SQLite::Statement& statement, int index, const v1::Job& job) {
  const std::string bytes = job.SerializeAsString();
  statement.bind(index, static_cast<const void*>(bytes.data()), static_cast<int>(bytes.size()));
}

v1::Job job_in_row(const SQLite::Statement& row) {
  v1::Job job;
  if (!job.ParseFromString(row.getColumn("details").getString())) {
    throw std::runtime_error("the record of job " + row.getColumn("id").getString() + " is damaged");
  }
  job.set_id(row.getColumn("id").getInt64());
  job.set_state(static_cast<v1::Job::State>(row.getColumn("state").getInt()));
  return job;
}

}  // namespace

Store::Store(const std::filesystem::path& file) {
  try {
    database_ = std::make_unique<SQLite::Database>(file.string(), SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE,
                                                   kBusyMilliseconds);
    migrate(*database_, schema_migrations());
  } catch (const SQLite::Exception& error) {
    throw std::runtime_error("cannot open " + file.string() + ": " + error.what());
  }
}

Store::~Store() = default;

void Store::set_admin_token(const std::string& hash) {
  const std::lock_guard lock(mutex_);
  SQLite::Transaction transaction(*database_);
  database_->exec("DELETE FROM tokens WHERE label = 'admin.token'");
  SQLite::Statement insert(*database_,
                           "INSERT INTO tokens (hash, user, label) SELECT ?, id, 'admin.token' FROM users "
                           "WHERE name = 'admin'");
  insert.bind(1, hash);
  insert.exec();
  transaction.commit();
}

std::optional<User> Store::user_with_token(const std::string& hash) {
  const std::lock_guard lock(mutex_);
  SQLite::Statement query(*database_, "SELECT id, name FROM users JOIN tokens ON user = id WHERE hash = ?");
  query.bind(1, hash);
  if (!query.executeStep()) return std::nullopt;
  return User{query.getColumn("id").getInt64(), query.getColumn("name").getString()};
}

std::uint64_t Store::add_job(const v1::Job& job, const User& owner, unsigned threads,
                             const std::function<void(std::uint64_t)>& place_files) {
  const std::lock_guard lock(mutex_);
  SQLite::Transaction transaction(*database_);
  SQLite::Statement insert(*database_, "INSERT INTO jobs (owner, state, threads, details) VALUES (?, ?, ?, ?)");
  insert.bind(1, owner.id);
  insert.bind(2, static_cast<int>(job.state()));
  insert.bind(3, threads);
  bind_details(insert, 4, job);
  insert.exec();
  const std::uint64_t id = database_->getLastInsertRowid();
  place_files(id);
  transaction.commit();
  return id;
}

std::optional<v1::Job> Store::find_job(std::uint64_t id) {
  const std::lock_guard lock(mutex_);
  SQLite::Statement query(*database_, "SELECT id, state, details FROM jobs WHERE id = ?");
  query.bind(1, as_integer(id));
  if (!query.executeStep()) return std::nullopt;
  return job_in_row(query);
}

std::vector<v1::Job> Store::list_jobs(std::uint64_t before, unsigned count) {
  const std::lock_guard lock(mutex_);
  SQLite::Statement query(*database_, "SELECT id, state, details FROM jobs WHERE id < ? ORDER BY id DESC LIMIT ?");
  query.bind(1, as_integer(before));
  query.bind(2, count);
  std::vector<v1::Job> jobs;
  while (query.executeStep()) jobs.push_back(job_in_row(query));
  return jobs;
}

void Store::update_job(const v1::Job& job, unsigned granted_threads) {
  const std::lock_guard lock(mutex_);
  SQLite::Statement update(*database_, "UPDATE jobs SET state = ?, details = ?, granted_threads = ? WHERE id = ?");
  update.bind(1, static_cast<int>(job.state()));
  bind_details(update, 2, job);
  update.bind(3, granted_threads);
  update.bind(4, as_integer(job.id()));
  update.exec();
}

void Store::request_cancel(std::uint64_t id) {
  const std::lock_guard lock(mutex_);
  SQLite::Statement update(*database_, "UPDATE jobs SET cancel_requested = 1 WHERE id = ?");
  update.bind(1, as_integer(id));
  update.exec();
}

std::vector<QueueEntry> Store::queued_jobs(unsigned count) { return jobs_in_state(v1::Job::QUEUED, count); }

std::vector<QueueEntry> Store::running_jobs() { return jobs_in_state(v1::Job::RUNNING, kNoLimit); }

std::vector<QueueEntry> Store::jobs_in_state(int state, std::int64_t count) {
  const std::lock_guard lock(mutex_);
  SQLite::Statement query(
      *database_, "SELECT id, threads, granted_threads, cancel_requested FROM jobs WHERE state = ? ORDER BY id LIMIT ?");
  query.bind(1, state);
  query.bind(2, count);
  std::vector<QueueEntry> entries;
  while (query.executeStep()) {
    entries.push_back({.id = static_cast<std::uint64_t>(query.getColumn("id").getInt64()),
                       .threads = query.getColumn("threads").getUInt(),
                       .granted_threads = query.getColumn("granted_threads").getUInt(),
                       .cancel_requested = query.getColumn("cancel_requested").getInt() != 0});
  }
  return entries;
}

}  // namespace ldpm
