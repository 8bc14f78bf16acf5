#include "server/store/schema.h"

#include <SQLiteCpp/Database.h>
#include <gtest/gtest.h>

#include <array>

#include "tests/support/scratch_folder.h"

namespace ldpm {
namespace {

class Migration : public testing::Test {
 protected:
  static constexpr const char* kFirst = "CREATE TABLE notes (a); INSERT INTO notes VALUES (7)";
  static constexpr const char* kSecond = "ALTER TABLE notes ADD b DEFAULT 1";

  ScratchFolder folder;
  SQLite::Database database{(folder.path() / "db").string(), SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE};
};

TEST_F(Migration, AppliesOnlyTheMissingSteps) {
  migrate(database, std::array{kFirst});
  migrate(database, std::array{kFirst, kSecond});
  migrate(database, std::array{kFirst, kSecond});
  EXPECT_EQ(database.execAndGet("SELECT sum(a + b) FROM notes").getInt(), 8);
  EXPECT_EQ(database.execAndGet("PRAGMA journal_mode").getString(), "wal");
}

TEST_F(Migration, AFailedStepUndoesTheOthers) {
  EXPECT_THROW(migrate(database, std::array{kFirst, "NOT SQL"}), SQLite::Exception);
  EXPECT_FALSE(database.tableExists("notes"));
  EXPECT_EQ(database.execAndGet("PRAGMA user_version").getInt(), 0);
}

}  // namespace
}  // namespace ldpm
