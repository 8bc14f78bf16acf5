#include "server/store/schema.h"

#include <SQLiteCpp/Database.h>
#include <SQLiteCpp/Transaction.h>
#include <fmt/core.h>

#include <array>
#include <stdexcept>

namespace ldpm {

std::span<const char* const> schema_migrations() {
  static constexpr std::array kMigrations = {R"(
    CREATE TABLE users (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      name TEXT NOT NULL UNIQUE
    ) STRICT;
    INSERT INTO users (name) VALUES ('admin');

    CREATE TABLE tokens (
      hash TEXT PRIMARY KEY,  -- SHA-256, in hexadecimal
      user INTEGER NOT NULL REFERENCES users,
      label TEXT NOT NULL
    ) STRICT;

    CREATE TABLE jobs (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      owner INTEGER NOT NULL REFERENCES users,
      state INTEGER NOT NULL,  -- ldpm.v1.Job.State
      threads INTEGER NOT NULL,  -- as asked for; 0 leaves it to the scheduler
      granted_threads INTEGER NOT NULL DEFAULT 0,
      cancel_requested INTEGER NOT NULL DEFAULT 0,
      details BLOB NOT NULL  -- ldpm.v1.Job; its id and state come from the columns
    ) STRICT;
    CREATE INDEX jobs_by_state ON jobs (state, id);
  )"};
  return kMigrations;
}

void migrate(SQLite::Database& database, std::span<const char* const> migrations) {
  const std::size_t version = database.execAndGet("PRAGMA user_version").getUInt();
  if (version > migrations.size()) {
    throw std::runtime_error(fmt::format("{} is from a newer ldpm (schema {}; this one knows {}); upgrade the server",
                                         database.getFilename(), version, migrations.size()));
  }
  database.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
  if (version == migrations.size()) return;

  SQLite::Transaction transaction(database);
  for (const char* step : migrations.subspan(version)) database.exec(step);
  database.exec(fmt::format("PRAGMA user_version = {}", migrations.size()));
  transaction.commit();
}

}  // namespace ldpm
