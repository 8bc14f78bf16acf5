#include "server/store/backup.h"

#include <SQLiteCpp/SQLiteCpp.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <map>
#include <stdexcept>
#include <vector>

#include "common/files.h"
#include "common/job_folder.h"
#include "server/store/folder_lock.h"
#include "server/store/schema.h"

namespace ldpm {
namespace {

// A backup's database has a name of its own, so that no server is started on it. In a backup and in a restored folder
// alike it gets its name last, so a copy that broke off is never taken for a whole one.
constexpr const char* kLiveDatabase = "ldpm.db";
constexpr const char* kSavedDatabase = "backup.db";
constexpr const char* kUnfinishedDatabase = "unfinished.db";

// Copies files that may vanish meanwhile. Those that are hard links of each other stay so.
class Copier {
 public:
  void copy(const fs::path& from, const fs::path& to) {
    struct stat facts {};
    if (::lstat(from.c_str(), &facts) != 0 && errno == ENOENT) return;
    try {
      if (S_ISDIR(facts.st_mode)) {
        fs::create_directory(to);
        for (const auto& entry : fs::directory_iterator(from)) copy(entry.path(), to / entry.path().filename());
      } else {
        copy_file(from, to, facts);
      }
    } catch (const fs::filesystem_error& error) {
      if (error.code() != std::errc::no_such_file_or_directory) throw;
    }
  }

 private:
  void copy_file(const fs::path& from, const fs::path& to, const struct stat& facts) {
    if (facts.st_nlink > 1) {
      const auto [first, is_new] = copies_.try_emplace({facts.st_ino, facts.st_mtim.tv_sec, facts.st_mtim.tv_nsec}, to);
      if (!is_new && ::link(first->second.c_str(), to.c_str()) == 0) return;
    }
    fs::copy_file(from, to);
  }

  std::map<std::tuple<ino_t, time_t, long>, fs::path> copies_;
};

void make_empty_folder(const fs::path& folder, const fs::path& source) {
  if (fs::exists(folder) && !(fs::is_directory(folder) && fs::is_empty(folder))) {
    throw std::runtime_error(folder.string() + " is not an empty folder; give a new one");
  }
  if (!fs::relative(fs::absolute(folder), source).string().starts_with("..")) {
    throw std::runtime_error(folder.string() + " is inside " + source.string() + "; give a folder elsewhere");
  }
  fs::create_directories(folder / "jobs");
  fs::permissions(folder, fs::perms::owner_all);
}

void finish(const fs::path& folder, const char* database_name) {
  if (::syncfs(File(folder, O_RDONLY).descriptor()) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write " + folder.string());
  }
  fs::rename(folder / kUnfinishedDatabase, folder / database_name);
  sync_folder(folder);
}

// The checkpoints go before the results, which then hold at least all that those count on. The status stays behind, so
// that the job is queued again.
void copy_unfinished_job(Copier& copier, const JobFolder& from, const fs::path& to) {
  fs::create_directory(to);
  for (const fs::path& part :
       {from.order(), from.inputs(), from.log(), from.previous_checkpoint(), from.checkpoint(), from.results()}) {
    copier.copy(part, to / part.filename());
  }
}

void copy_jobs(const SQLite::Database& live, SQLite::Database& snapshot, const fs::path& from, const fs::path& to) {
  Copier copier;
  std::vector<std::string> deleted;
  for (SQLite::Statement jobs(snapshot, "SELECT id, ended FROM jobs"); jobs.executeStep();) {
    const std::string id = jobs.getColumn("id").getString();
    if (jobs.getColumn("ended").isNull()) {
      copy_unfinished_job(copier, {from / id}, to / id);
    } else {
      copier.copy(from / id, to / id);
    }
    // A record is deleted before its files, so if it is still there, they were whole.
    if (!SQLite::Statement(live, "SELECT 1 FROM jobs WHERE id = " + id).executeStep()) deleted.push_back(id);
  }
  for (const std::string& id : deleted) {
    snapshot.exec("DELETE FROM jobs WHERE id = " + id);
    fs::remove_all(to / id);
  }
  snapshot.exec("DELETE FROM studies WHERE NOT EXISTS (SELECT 1 FROM jobs WHERE study = studies.id)");
  if (snapshot.tableExists("fits"))
    snapshot.exec("DELETE FROM fits WHERE NOT EXISTS (SELECT 1 FROM jobs WHERE fit = fits.id)");
}

}  // namespace

void back_up(const fs::path& data, const fs::path& destination) {
  if (!fs::exists(data / kLiveDatabase)) {
    throw std::runtime_error(data.string() + " holds no ldpm.db; give the server's data folder with --data");
  }
  const std::optional<File> lock = exclude_other_hosts(data);
  refuse_newer_database(data / kLiveDatabase);
  make_empty_folder(destination, data);
  {
    const SQLite::Database live((data / kLiveDatabase).string(), SQLite::OPEN_READONLY, kBusyMilliseconds);
    const std::string copy = fs::absolute(destination / kUnfinishedDatabase);
    SQLite::Statement vacuum(live, "VACUUM INTO ?");
    vacuum.bind(1, copy);
    vacuum.exec();
    SQLite::Database snapshot(copy, SQLite::OPEN_READWRITE);
    copy_jobs(live, snapshot, data / "jobs", destination / "jobs");
  }
  Copier().copy(data / "admin.token", destination / "admin.token");
  finish(destination, kSavedDatabase);
}

void restore(const fs::path& backup, const fs::path& data) {
  if (!fs::exists(backup / kSavedDatabase)) {
    throw std::runtime_error(backup.string() + " is not a complete backup: it holds no " + kSavedDatabase);
  }
  refuse_newer_database(backup / kSavedDatabase);
  make_empty_folder(data, backup);
  fs::copy_file(backup / kSavedDatabase, data / kUnfinishedDatabase);
  for (const char* part : {"jobs", "admin.token"}) Copier().copy(backup / part, data / part);
  finish(data, kLiveDatabase);
}

}  // namespace ldpm
