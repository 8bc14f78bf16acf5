// The concretes and comparisons that users have saved.
#include <fmt/format.h>
#include <google/protobuf/util/message_differencer.h>

#include "common/text.h"
#include "server/base/service_error.h"
#include "server/store/query.h"
#include "server/store/store.h"

namespace ldpm {
namespace {

// ?1 is whether the reader is an admin, ?2 their id, and ?3 the kind of item.
const std::string kIsReadable =
    "(?1 OR owner = ?2 OR EXISTS (SELECT 1 FROM shares WHERE kind = ?3 AND item = id AND reader IN (0, ?2)))";

// Called with the new record in place, inside its transaction.
void require_library_room(const SQLite::Database& database, const User& owner) {
  constexpr std::int64_t kMostItems = 1000;
  constexpr std::int64_t kMostBytes = 256 << 20;
  SqlQuery use(database,
               "SELECT count(DISTINCT item) AS items, total(bytes) AS bytes FROM ("
               "SELECT id AS item, length(details) AS bytes FROM concretes JOIN concrete_versions ON concrete = id "
               "WHERE owner = ?1 UNION ALL SELECT -id, length(details) FROM comparisons WHERE owner = ?1)",
               owner.id);
  if (use.executeStep() && use.integer("items") <= kMostItems && use.integer("bytes") <= kMostBytes) return;
  throw ServiceError(
      kOverLimit, fmt::format("a user may keep {} concretes and comparisons, of {} MiB in all; delete some", kMostItems,
                              kMostBytes >> 20));
}

std::optional<v1::Concrete> concrete_in(const SQLite::Database& database, std::uint64_t id, unsigned version,
                                        Store::Detail detail) {
  SqlQuery query(database,
                 fmt::format("SELECT concrete AS id, {} AS details, newest FROM concrete_versions, "
                             "(SELECT max(version) AS newest FROM concrete_versions WHERE concrete = ?1) "
                             "WHERE concrete = ?1 AND version = iif(?2, ?2, newest)",
                             detail == Store::Detail::kHead ? "head" : "details"),
                 id, version);
  if (!query.executeStep()) return std::nullopt;
  auto concrete = query.details<v1::Concrete>();
  concrete.set_newest_version(query.integer("newest"));
  return concrete;
}

bool has_same_content(const v1::Concrete& first, const v1::Concrete& second) {
  google::protobuf::util::MessageDifferencer differencer;
  for (const char* name : {"id", "name", "version", "newest_version", "create_time"})
    differencer.IgnoreField(v1::Concrete::descriptor()->FindFieldByName(name));
  return differencer.Compare(first, second);
}

}  // namespace

v1::Concrete Store::add_concrete(const User& owner, v1::Concrete concrete) {
  const std::lock_guard lock(write_mutex_);
  SQLite::Transaction transaction(*writer_);
  const std::string name = lower_case(concrete.name());
  std::int64_t id =
      SqlQuery(*writer_, "SELECT id FROM concretes WHERE owner = ? AND name = ?", owner.id, name).scalar();
  if (id == 0) {
    SqlQuery(*writer_, "INSERT INTO concretes (owner, name) VALUES (?, ?)", owner.id, name).exec();
    id = writer_->getLastInsertRowid();
  }
  const std::optional<v1::Concrete> newest = concrete_in(*writer_, id, 0, Detail::kAll);
  if (newest && has_same_content(*newest, concrete)) return *newest;
  concrete.set_id(id);
  concrete.set_version(newest ? newest->version() + 1 : 1);
  concrete.set_newest_version(concrete.version());
  v1::Concrete head = concrete;
  head.clear_fit();
  head.clear_files();
  SqlQuery(*writer_, "INSERT INTO concrete_versions VALUES (?, ?, ?, ?)", id, concrete.version(), head, concrete)
      .exec();
  require_library_room(*writer_, owner);
  transaction.commit();
  return concrete;
}

std::optional<v1::Concrete> Store::find_concrete(std::uint64_t id, unsigned version, Detail detail) {
  const std::lock_guard lock(read_mutex_);
  return concrete_in(*reader_, id, version, detail);
}

std::vector<v1::Concrete> Store::list_concretes(const User& reader, const std::string& name) {
  const std::lock_guard lock(read_mutex_);
  SqlQuery query(
      *reader_,
      "SELECT id, head AS details FROM concretes JOIN concrete_versions ON concrete = id WHERE " + kIsReadable +
          " AND ?4 IN ('', name) AND version = (SELECT max(version) FROM concrete_versions WHERE concrete = id) "
          "ORDER BY name, id",
      reader.admin, reader.id, v1::Item::CONCRETE, lower_case(name));
  return query.all([](const SqlQuery& row) { return row.details<v1::Concrete>(); });
}

void Store::delete_concrete(std::uint64_t id) {
  const std::lock_guard lock(write_mutex_);
  SqlQuery(*writer_, "DELETE FROM concretes WHERE id = ?", id).exec();
}

std::uint64_t Store::save_comparison(const User& owner, const v1::SavedComparison& comparison) {
  const std::lock_guard lock(write_mutex_);
  v1::SavedComparison head = comparison;
  head.clear_measured();
  SQLite::Transaction transaction(*writer_);
  SqlQuery(*writer_,
           "INSERT INTO comparisons VALUES (nullif(?1, 0), ?2, ?3, ?4) ON CONFLICT (id) DO UPDATE SET head = ?3, "
           "details = ?4",
           comparison.id(), owner.id, head, comparison)
      .exec();
  const std::uint64_t id = comparison.id() != 0 ? comparison.id() : writer_->getLastInsertRowid();
  SqlQuery(*writer_, "DELETE FROM compared WHERE comparison = ?", id).exec();
  const auto enter = [&](const std::string& table, v1::Item::Kind kind, std::uint64_t item) {
    SqlQuery(*writer_, "INSERT OR IGNORE INTO compared SELECT ?, ?, id FROM " + table + " WHERE id = ? AND owner = ?",
             id, kind, item, owner.id)
        .exec();
  };
  for (const std::uint64_t job : comparison.job_ids()) enter("jobs", v1::Item::JOB, job);
  for (const std::uint64_t study : comparison.study_ids()) enter("studies", v1::Item::STUDY, study);
  require_library_room(*writer_, owner);
  transaction.commit();
  return id;
}

std::optional<v1::SavedComparison> Store::find_comparison(std::uint64_t id) {
  const std::lock_guard lock(read_mutex_);
  SqlQuery query(*reader_, "SELECT id, details FROM comparisons WHERE id = ?", id);
  return query.executeStep() ? std::optional(query.details<v1::SavedComparison>()) : std::nullopt;
}

std::vector<v1::SavedComparison> Store::list_comparisons(const User& reader) {
  const std::lock_guard lock(read_mutex_);
  SqlQuery query(*reader_, "SELECT id, head AS details FROM comparisons WHERE " + kIsReadable + " ORDER BY id DESC",
                 reader.admin, reader.id, v1::Item::COMPARISON);
  return query.all([](const SqlQuery& row) { return row.details<v1::SavedComparison>(); });
}

void Store::delete_comparison(std::uint64_t id) {
  const std::lock_guard lock(write_mutex_);
  SqlQuery(*writer_, "DELETE FROM comparisons WHERE id = ?", id).exec();
}

}  // namespace ldpm
