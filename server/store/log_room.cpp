#include "server/store/log_room.h"

#include <fcntl.h>
#include <sqlite3.h>
#include <unistd.h>

#include <filesystem>
#include <string>

namespace ldpm {
namespace {

// About 250 pages, of which a deletion writes a dozen.
constexpr off_t kLogBytes = 1 << 20;
// The log starts again from its beginning once it holds this many.
constexpr int kCheckpointPages = 64;

std::string log_of(const SQLite::Database& database) { return database.getFilename() + "-wal"; }

// SQLite reads a log up to its first bad frame, so zeros at the end do no harm, and it keeps no lock on this file. If
// there is no room, the log stays as it is.
void allocate(const std::string& log) {
  const int descriptor = ::open(log.c_str(), O_RDWR | O_CLOEXEC);
  if (descriptor < 0) return;
  ::posix_fallocate(descriptor, 0, kLogBytes);
  ::close(descriptor);
}

}  // namespace

void keep_log_room(SQLite::Database& database) {
  int keep = 1;
  sqlite3_file_control(database.getHandle(), "main", SQLITE_FCNTL_PERSIST_WAL, &keep);
  sqlite3_wal_autocheckpoint(database.getHandle(), kCheckpointPages);
  database.exec("SELECT 1 FROM sqlite_schema");  // The first read makes the log.
  allocate(log_of(database));
}

void blank_log(SQLite::Database& database) noexcept {
  // On a full disk, blocks that are given up may not be had again.
  std::error_code unknown;
  if (std::filesystem::space(log_of(database), unknown).available < kLogBytes) return;
  sqlite3_wal_checkpoint_v2(database.getHandle(), "main", SQLITE_CHECKPOINT_TRUNCATE, nullptr, nullptr);
  allocate(log_of(database));
}

}  // namespace ldpm
