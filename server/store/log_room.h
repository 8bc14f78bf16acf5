#pragma once

#include <SQLiteCpp/Database.h>

// Keeps the write-ahead log far larger than what it holds, over restarts too. A commit then overwrites blocks that the
// log already owns, and so works on a disk with no room at all.
namespace ldpm {

// Call it on the connection that writes, once that is in WAL mode.
void keep_log_room(SQLite::Database& database);

// Call it before closing. A log that stays must not hold pages that would be applied to another copy of the database.
void blank_log(SQLite::Database& database) noexcept;

}  // namespace ldpm
