#include <fmt/format.h>

#include "server/base/service_error.h"
#include "server/store/query.h"
#include "server/store/store.h"

namespace ldpm {

bool Store::is_shared_with(std::int64_t reader, v1::Item::Kind kind, std::uint64_t id) {
  const std::lock_guard lock(read_mutex_);
  return SqlQuery(*reader_,
                  "SELECT 1 FROM shares WHERE kind = ?1 AND item = ?2 AND reader IN (0, ?3) UNION ALL "
                  "SELECT 1 FROM compared JOIN shares ON shares.kind = ?4 AND shares.item = comparison "
                  "WHERE compared.kind = ?1 AND compared.item = ?2 AND reader IN (0, ?3)",
                  kind, id, reader, v1::Item::COMPARISON)
             .scalar() != 0;
}

v1::Sharing Store::sharing_of(const v1::Item& item) {
  const std::lock_guard lock(read_mutex_);
  v1::Sharing sharing;
  for (SqlQuery rows(
           *reader_,
           "SELECT reader, name FROM shares LEFT JOIN users ON reader = id WHERE kind = ? AND item = ? ORDER BY name",
           item.kind(), item.id());
       rows.executeStep();) {
    rows.integer("reader") == 0 ? sharing.set_everyone(true) : sharing.add_readers(rows.text("name"));
  }
  return sharing;
}

void Store::change_sharing(const v1::SharingChange& change) {
  const std::lock_guard lock(write_mutex_);
  const v1::Item& item = change.item();
  const auto set = [&](std::int64_t reader, bool may_read) {
    SqlQuery(*writer_,
             may_read ? "INSERT OR IGNORE INTO shares VALUES (?, ?, ?)"
                      : "DELETE FROM shares WHERE kind = ? AND item = ? AND reader = ?",
             item.kind(), item.id(), reader)
        .exec();
  };
  const auto user_named = [&](const std::string& name) {
    if (const std::int64_t id = SqlQuery(*writer_, "SELECT id FROM users WHERE name = ?", name).scalar()) return id;
    throw ServiceError(kNotFound, fmt::format("there is no user {:.80}, so nothing was changed", name));
  };
  SQLite::Transaction transaction(*writer_);
  if (change.clear())
    SqlQuery(*writer_, "DELETE FROM shares WHERE kind = ? AND item = ?", item.kind(), item.id()).exec();
  for (const std::string& name : change.add()) set(user_named(name), true);
  for (const std::string& name : change.remove()) set(user_named(name), false);
  if (change.has_everyone()) set(0, change.everyone());
  transaction.commit();
}

std::vector<std::uint64_t> Store::shared_ids(std::int64_t reader, v1::Item::Kind kind, unsigned count) {
  const std::lock_guard lock(read_mutex_);
  return SqlQuery(
             *reader_,
             "SELECT DISTINCT item AS id FROM shares WHERE kind = ? AND reader IN (0, ?) ORDER BY item DESC LIMIT ?",
             kind, reader, count)
      .ids();
}

}  // namespace ldpm
