#include <ctime>

#include "server/base/service_error.h"
#include "server/store/query.h"
#include "server/store/store.h"

namespace ldpm {
namespace {

const std::string kSelectTokens = "SELECT tokens.*, name FROM tokens JOIN users ON user = users.id WHERE ";

User user_in(const SqlQuery& row) {
  return {row.integer("id"), row.text("name"), row.integer("admin") != 0, row.integer("disabled") != 0};
}

TokenRecord token_in(const SqlQuery& row) {
  return {static_cast<std::uint64_t>(row.integer("id")), row.text("name"), row.text("label"), row.integer("created"),
          row.integer("revoked") != 0};
}

std::uint64_t insert_token(SQLite::Database& database, std::int64_t user, const std::string& hash,
                           const std::string& label, bool from_file = false) {
  SqlQuery(database, "INSERT INTO tokens (user, hash, label, created, from_file) VALUES (?, ?, ?, ?, ?)", user, hash,
           label, std::time(nullptr), from_file)
      .exec();
  return database.getLastInsertRowid();
}

void require_an_admin(const SQLite::Database& database) {
  SqlQuery admin(database,
                 "SELECT 1 FROM users JOIN tokens ON user = users.id WHERE admin AND NOT (disabled OR revoked)");
  if (admin.scalar() == 0) {
    throw ServiceError(kWrongState, "that would lock out the last admin; first make another admin, or another token");
  }
}

}  // namespace

void Store::set_admin_token(const std::string& hash) {
  const std::lock_guard lock(write_mutex_);
  if (SqlQuery(*writer_, "SELECT id FROM tokens WHERE hash = ?", hash).scalar() != 0) return;
  SQLite::Transaction transaction(*writer_);
  writer_->exec("UPDATE tokens SET revoked = 1 WHERE from_file");
  writer_->exec("UPDATE users SET admin = 1, disabled = 0 WHERE name = 'admin'");
  const std::int64_t admin = SqlQuery(*writer_, "SELECT id FROM users WHERE name = 'admin'").scalar();
  insert_token(*writer_, admin, hash, "admin.token", true);
  transaction.commit();
}

std::optional<User> Store::user_with_token(const std::string& hash) {
  const std::lock_guard lock(read_mutex_);
  SqlQuery query(
      *reader_, "SELECT users.* FROM users JOIN tokens ON user = users.id WHERE hash = ? AND NOT (disabled OR revoked)",
      hash);
  return query.executeStep() ? std::optional(user_in(query)) : std::nullopt;
}

std::optional<User> Store::find_user(const std::string& name) {
  const std::lock_guard lock(read_mutex_);
  SqlQuery query(*reader_, "SELECT * FROM users WHERE name = ?", name);
  return query.executeStep() ? std::optional(user_in(query)) : std::nullopt;
}

std::vector<User> Store::list_users(std::uint64_t after, unsigned count) {
  const std::lock_guard lock(read_mutex_);
  return SqlQuery(*reader_, "SELECT * FROM users WHERE id > ? ORDER BY id LIMIT ?", after, count).all(user_in);
}

std::uint64_t Store::add_user(const User& user, const std::string& token_hash) {
  const std::lock_guard lock(write_mutex_);
  SQLite::Transaction transaction(*writer_);
  if (SqlQuery(*writer_, "INSERT OR IGNORE INTO users (name, admin) VALUES (?, ?)", user.name, user.admin).exec() ==
      0) {
    throw ServiceError(kAlreadyExists, "there is already a user named " + user.name);
  }
  const std::uint64_t token = insert_token(*writer_, writer_->getLastInsertRowid(), token_hash, "first");
  transaction.commit();
  return token;
}

std::uint64_t Store::add_token(const User& user, const std::string& hash, const std::string& label) {
  constexpr int kMostTokens = 1000;
  const std::lock_guard lock(write_mutex_);
  if (SqlQuery(*writer_, "SELECT count(*) FROM tokens WHERE user = ? AND NOT revoked", user.id).scalar() >=
      kMostTokens) {
    throw ServiceError(kOverLimit, "a user may have " + std::to_string(kMostTokens) + " tokens; revoke one first");
  }
  return insert_token(*writer_, user.id, hash, label);
}

std::optional<TokenRecord> Store::find_token(std::uint64_t id) {
  const std::lock_guard lock(read_mutex_);
  SqlQuery query(*reader_, kSelectTokens + "tokens.id = ?", id);
  return query.executeStep() ? std::optional(token_in(query)) : std::nullopt;
}

std::vector<TokenRecord> Store::list_tokens(const User& user, std::uint64_t after, unsigned count) {
  const std::lock_guard lock(read_mutex_);
  SqlQuery query(*reader_, kSelectTokens + "user = ? AND tokens.id > ? ORDER BY tokens.id LIMIT ?", user.id, after,
                 count);
  return query.all(token_in);
}

void Store::update_user(const User& user) {
  const std::lock_guard lock(write_mutex_);
  SQLite::Transaction transaction(*writer_);
  SqlQuery(*writer_, "UPDATE users SET admin = ?, disabled = ? WHERE id = ?", user.admin, user.disabled, user.id)
      .exec();
  require_an_admin(*writer_);
  transaction.commit();
}

void Store::revoke_token(std::uint64_t id) {
  const std::lock_guard lock(write_mutex_);
  SQLite::Transaction transaction(*writer_);
  SqlQuery(*writer_, "UPDATE tokens SET revoked = 1 WHERE id = ?", id).exec();
  require_an_admin(*writer_);
  transaction.commit();
}

void Store::sign_out(const std::string& cookie_id, std::int64_t expires) {
  const std::lock_guard lock(write_mutex_);
  SQLite::Transaction transaction(*writer_);
  SqlQuery(*writer_, "DELETE FROM signed_out WHERE expires < ?", std::time(nullptr)).exec();
  SqlQuery(*writer_, "INSERT OR IGNORE INTO signed_out VALUES (?, ?)", cookie_id, expires).exec();
  transaction.commit();
}

bool Store::is_signed_out(const std::string& cookie_id) {
  const std::lock_guard lock(read_mutex_);
  return SqlQuery(*reader_, "SELECT 1 FROM signed_out WHERE cookie = ?", cookie_id).scalar() != 0;
}

}  // namespace ldpm
