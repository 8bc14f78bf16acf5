#include "server/store/store.h"

#include "server/store/log_room.h"
#include "server/store/query.h"
#include "server/store/schema.h"

namespace ldpm {

Store::Store(const std::filesystem::path& file) {
  try {
    writer_ = std::make_unique<SQLite::Database>(file.string(), SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE,
                                                 kBusyMilliseconds);
    migrate(*writer_, schema_migrations());
    keep_log_room(*writer_);
    reader_ = std::make_unique<SQLite::Database>(file.string(), SQLite::OPEN_READONLY, kBusyMilliseconds);
  } catch (const SQLite::Exception& error) {
    throw std::runtime_error("cannot open " + file.string() + ": " + error.what());
  }
}

Store::~Store() { blank_log(*writer_); }

std::vector<std::uint64_t> Store::jobs_ended_before(std::int64_t unix_time, unsigned count) {
  const std::lock_guard lock(read_mutex_);
  // A study's jobs stay until the last of them is due, so that its statistics never change unnoticed. A
  // fit's runs stay until it is due itself.
  SqlQuery query(*reader_,
                 "SELECT id FROM jobs AS job WHERE ended < ?1 AND NOT EXISTS "
                 "(SELECT 1 FROM jobs WHERE study = job.study AND (ended IS NULL OR ended >= ?1)) "
                 "AND (fit IS NULL OR (SELECT ended FROM fits WHERE id = job.fit) < ?1) LIMIT ?2",
                 unix_time, count);
  return query.ids();
}

void Store::delete_jobs(std::span<const std::uint64_t> ids) {
  const std::lock_guard lock(write_mutex_);
  SQLite::Transaction transaction(*writer_);
  for (const std::uint64_t id : ids) {
    const std::int64_t study = SqlQuery(*writer_, "SELECT study FROM jobs WHERE id = ?", id).scalar();
    const std::int64_t fit = SqlQuery(*writer_, "SELECT fit FROM jobs WHERE id = ?", id).scalar();
    SqlQuery(*writer_, "DELETE FROM jobs WHERE id = ?", id).exec();
    SqlQuery(*writer_, "INSERT OR IGNORE INTO deleted_jobs VALUES (?)", id).exec();
    SqlQuery(*writer_, "DELETE FROM studies WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM jobs WHERE study = ?1)", study)
        .exec();
    SqlQuery(*writer_, "DELETE FROM fits WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM jobs WHERE fit = ?1)", fit).exec();
  }
  transaction.commit();
}

void Store::purge_folders(const std::function<void(std::uint64_t)>& remove) {
  std::vector<std::uint64_t> ids;
  {
    const std::lock_guard lock(read_mutex_);
    ids = SqlQuery(*reader_, "SELECT id FROM deleted_jobs").ids();
  }
  for (const std::uint64_t id : ids) remove(id);
  const std::lock_guard lock(write_mutex_);
  SQLite::Transaction transaction(*writer_);
  for (const std::uint64_t id : ids) SqlQuery(*writer_, "DELETE FROM deleted_jobs WHERE id = ?", id).exec();
  transaction.commit();
}

}  // namespace ldpm
