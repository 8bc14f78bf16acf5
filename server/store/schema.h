#pragma once

#include <span>

namespace SQLite {
class Database;
}

namespace ldpm {

// Step N takes a database from version N to N + 1. A released step never changes.
std::span<const char* const> schema_migrations();

// Sets up the connection and applies the steps that the database lacks, all or none. A database of a later version is
// refused untouched.
void migrate(SQLite::Database& database, std::span<const char* const> migrations);

}  // namespace ldpm
