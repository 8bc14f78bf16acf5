#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "server/messages.h"

namespace SQLite {
class Database;
}

namespace ldpm {

struct User {
  std::int64_t id;
  std::string name;
};

// What the scheduler needs to know of a job that has not ended.
struct QueueEntry {
  std::uint64_t id;
  unsigned threads;  // As asked for; 0 leaves it to the scheduler.
  unsigned granted_threads;
  bool cancel_requested;
};

// The database of users and jobs. Any thread may call it, and a change is on disk when its call returns.
class Store {
 public:
  explicit Store(const std::filesystem::path& file);
  ~Store();

  // Replaces the token that was last set this way.
  void set_admin_token(const std::string& hash);
  std::optional<User> user_with_token(const std::string& hash);

  // Returns the new id. The job exists only if `place_files`, which is given that id, does not throw.
  std::uint64_t add_job(const v1::Job& job, const User& owner, unsigned threads,
                        const std::function<void(std::uint64_t)>& place_files);
  std::optional<v1::Job> find_job(std::uint64_t id);
  // Newest first, starting below the id `before`.
  std::vector<v1::Job> list_jobs(std::uint64_t before, unsigned count);
  void update_job(const v1::Job& job, unsigned granted_threads = 0);
  void request_cancel(std::uint64_t id);

  // Oldest first.
  std::vector<QueueEntry> queued_jobs(unsigned count);
  std::vector<QueueEntry> running_jobs();

 private:
  std::vector<QueueEntry> jobs_in_state(int state, std::int64_t count);

  std::mutex mutex_;
  std::unique_ptr<SQLite::Database> database_;
};

}  // namespace ldpm
