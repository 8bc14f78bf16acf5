#pragma once

#include <SQLiteCpp/Database.h>

#include <filesystem>
#include <span>
#include <string>

namespace ldpm {

constexpr int kBusyMilliseconds = 5000;

// A name as it is stored for searching: in lower case, in any alphabet.
std::string folded(const std::string& name);

// Throws if the database is of a later version. It only reads bytes, since even opening it through SQLite can write.
// Call it before this process opens the file: closing any descriptor drops SQLite's locks.
void refuse_newer_database(const std::filesystem::path& file);

// Step N takes a database from version N to N + 1. A released step never changes.
std::span<const char* const> schema_migrations();

// Sets up the connection and applies the steps that the database lacks, all or none. A database of a later version is
// refused untouched.
void migrate(SQLite::Database& database, std::span<const char* const> migrations);

}  // namespace ldpm
