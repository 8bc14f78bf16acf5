#include "server/store/schema.h"

#include <SQLiteCpp/Transaction.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <clocale>
#include <cuchar>
#include <cwctype>
#include <fstream>
#include <stdexcept>

namespace ldpm {
namespace {

void refuse_newer(const std::string& file, std::size_t version, std::size_t known) {
  if (version <= known) return;
  throw std::runtime_error(
      fmt::format("{} is from a newer ldpm (schema {}; this one knows {}); upgrade the server", file, version, known));
}

// Big-endian; 0 past the end.
std::uint32_t word_at(std::ifstream& file, std::streamoff offset) {
  std::array<unsigned char, 4> bytes{};
  file.seekg(offset).read(reinterpret_cast<char*>(bytes.data()), bytes.size());
  return bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

}  // namespace

std::string folded(const std::string& name) {
  static const locale_t utf8 = ::newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  const locale_t usual = ::uselocale(utf8);
  std::string lower;
  for (std::size_t at = 0; at < name.size();) {
    std::mbstate_t state{};
    char32_t letter = 0;
    std::array<char, 16> bytes{};
    const std::size_t length = std::mbrtoc32(&letter, &name[at], name.size() - at, &state);
    if (length == 0 || length > name.size()) {
      lower += name[at++];
    } else {
      lower.append(bytes.data(), std::c32rtomb(bytes.data(), std::towlower(letter), &state));
      at += length;
    }
  }
  ::uselocale(usual);
  return lower;
}

// The offsets are those of sqlite.org/fileformat2.html. The version is in page 1, of which the write-ahead log may hold
// later copies.
void refuse_newer_database(const std::filesystem::path& file) {
  constexpr int kUserVersion = 60, kLogHeader = 32, kFrameHeader = 24;
  std::ifstream database(file, std::ios::binary);
  std::uint32_t version = word_at(database, 0) == 0x53514C69 /* "SQLi" */ ? word_at(database, kUserVersion) : 0;
  std::ifstream log(file.string() + "-wal", std::ios::binary);
  const std::streamoff page_bytes = word_at(log, 8);
  const std::uint32_t salt = word_at(log, 16);
  for (std::streamoff frame = kLogHeader; log && word_at(log, frame + 8) == salt; frame += kFrameHeader + page_bytes) {
    if (word_at(log, frame) == 1) version = std::max(version, word_at(log, frame + kFrameHeader + kUserVersion));
  }
  refuse_newer(file, version, schema_migrations().size());
}

constexpr std::array kMigrations = {R"(
    CREATE TABLE users (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      name TEXT NOT NULL UNIQUE COLLATE NOCASE,
      admin INTEGER NOT NULL,
      disabled INTEGER NOT NULL DEFAULT 0
    ) STRICT;
    INSERT INTO users (name, admin) VALUES ('admin', 1);

    CREATE TABLE tokens (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      hash TEXT NOT NULL UNIQUE,  -- SHA-256, in hexadecimal
      user INTEGER NOT NULL REFERENCES users,
      label TEXT NOT NULL,
      created INTEGER NOT NULL,  -- Unix time
      from_file INTEGER NOT NULL,  -- admin.token
      revoked INTEGER NOT NULL DEFAULT 0
    ) STRICT;
    CREATE INDEX tokens_by_user ON tokens (user);

    CREATE TABLE studies (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      owner INTEGER NOT NULL REFERENCES users,
      request_id TEXT,
      name TEXT NOT NULL,  -- in lower case
      details BLOB NOT NULL,  -- ldpm.v1.Study, without its counts
      UNIQUE (owner, request_id)
    ) STRICT;

    CREATE TABLE jobs (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      owner INTEGER NOT NULL REFERENCES users,
      state INTEGER NOT NULL,  -- ldpm.v1.Job.State
      name TEXT NOT NULL,  -- in lower case
      study INTEGER REFERENCES studies,
      request_id TEXT,
      ended INTEGER,  -- Unix time
      -- The fields of QueueEntry.
      priority INTEGER NOT NULL DEFAULT 0,
      threads INTEGER NOT NULL DEFAULT 0,
      useful_threads INTEGER NOT NULL DEFAULT 1,
      memory_bytes INTEGER NOT NULL DEFAULT 0,
      time_limit REAL NOT NULL DEFAULT 0,
      granted_threads INTEGER NOT NULL DEFAULT 0,
      cancel_requested INTEGER NOT NULL DEFAULT 0,
      launch_time REAL NOT NULL DEFAULT 0,
      seconds_run REAL NOT NULL DEFAULT 0,
      deaths INTEGER NOT NULL DEFAULT 0,
      checkpoint_step INTEGER NOT NULL DEFAULT 0,
      details BLOB NOT NULL  -- ldpm.v1.Job, without its spec; its id comes from the column
    ) STRICT;
    CREATE INDEX jobs_by_state ON jobs (state);
    CREATE INDEX jobs_by_owner ON jobs (owner);
    CREATE INDEX jobs_by_study ON jobs (study) WHERE study IS NOT NULL;
    CREATE INDEX jobs_by_end ON jobs (ended) WHERE ended IS NOT NULL;
    CREATE INDEX jobs_in_turn ON jobs (state, owner, priority DESC);
    CREATE UNIQUE INDEX jobs_by_request ON jobs (owner, request_id) WHERE request_id IS NOT NULL;

    CREATE TABLE deleted_jobs (id INTEGER PRIMARY KEY) STRICT;  -- until their folders are gone
  )",
                                    R"(
    CREATE TABLE signed_out (
      cookie TEXT PRIMARY KEY,  -- its id
      expires INTEGER NOT NULL  -- Unix time
    ) STRICT;
  )",
                                    R"(
    CREATE TABLE fits (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      owner INTEGER NOT NULL REFERENCES users,
      request_id TEXT,
      ended INTEGER,  -- Unix time
      head BLOB NOT NULL,  -- ldpm.v1.Fit, as it is listed, without its counts
      details BLOB NOT NULL,  -- all of it
      plan BLOB NOT NULL,  -- ldpm.v1.FitPlan
      UNIQUE (owner, request_id)
    ) STRICT;
    CREATE INDEX fits_at_work ON fits (owner) WHERE ended IS NULL;

    ALTER TABLE jobs ADD COLUMN fit INTEGER REFERENCES fits;
    CREATE INDEX jobs_by_fit ON jobs (fit, state) WHERE fit IS NOT NULL;
  )",
                                    R"(
CREATE TABLE concretes (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  owner INTEGER NOT NULL REFERENCES users,
  name TEXT NOT NULL,  -- in lower case
  UNIQUE (name, owner)
) STRICT;
CREATE TABLE concrete_versions (
  concrete INTEGER NOT NULL REFERENCES concretes ON DELETE CASCADE,
  version INTEGER NOT NULL,
  head BLOB NOT NULL,  -- ldpm.v1.Concrete, as it is listed
  details BLOB NOT NULL,  -- all of it
  PRIMARY KEY (concrete, version)
) STRICT;

CREATE TABLE comparisons (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  owner INTEGER NOT NULL REFERENCES users,
  head BLOB NOT NULL,  -- ldpm.v1.SavedComparison, as it is listed
  details BLOB NOT NULL  -- all of it
) STRICT;
-- Those of a comparison's jobs and studies that are its owner's to share.
CREATE TABLE compared (
  comparison INTEGER NOT NULL REFERENCES comparisons ON DELETE CASCADE,
  kind INTEGER NOT NULL,
  item INTEGER NOT NULL,
  PRIMARY KEY (kind, item, comparison)
) STRICT;
CREATE INDEX compared_by_comparison ON compared (comparison);

CREATE TABLE shares (
  kind INTEGER NOT NULL,  -- ldpm.v1.Item.Kind
  item INTEGER NOT NULL,
  reader INTEGER NOT NULL,  -- a user, or 0 for everyone
  PRIMARY KEY (kind, item, reader)
) STRICT;
CREATE TRIGGER unshare_job AFTER DELETE ON jobs BEGIN DELETE FROM shares WHERE kind = 1 AND item = old.id; END;
CREATE TRIGGER unshare_study AFTER DELETE ON studies BEGIN DELETE FROM shares WHERE kind = 2 AND item = old.id; END;
CREATE TRIGGER unshare_fit AFTER DELETE ON fits BEGIN DELETE FROM shares WHERE kind = 3 AND item = old.id; END;
CREATE TRIGGER unshare_concrete AFTER DELETE ON concretes BEGIN DELETE FROM shares WHERE kind = 4 AND item = old.id; END;
CREATE TRIGGER unshare_comparison AFTER DELETE ON comparisons BEGIN DELETE FROM shares WHERE kind = 5 AND item = old.id; END;
)"};

std::span<const char* const> schema_migrations() { return kMigrations; }

void migrate(SQLite::Database& database, std::span<const char* const> migrations) {
  const std::size_t version = database.execAndGet("PRAGMA user_version").getUInt();
  refuse_newer(database.getFilename(), version, migrations.size());
  database.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
  if (version == migrations.size()) return;

  SQLite::Transaction transaction(database);
  for (const char* step : migrations.subspan(version)) database.exec(step);
  database.exec(fmt::format("PRAGMA user_version = {}", migrations.size()));
  transaction.commit();
}

}  // namespace ldpm
