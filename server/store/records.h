#pragma once

#include <cstdint>
#include <string>

namespace ldpm {

struct User {
  std::int64_t id = 0;
  std::string name;
  bool admin = false;
  bool disabled = false;

  bool operator==(const User&) const = default;
};

struct TokenRecord {
  std::uint64_t id = 0;
  std::string user;
  std::string label;
  std::int64_t created = 0;  // Unix time, s
  bool revoked = false;
};

// What the scheduler needs to know of a job that has not ended.
struct QueueEntry {
  std::uint64_t id = 0;
  std::int64_t owner = 0;
  bool by_admin = false;
  int priority = 0;
  unsigned threads = 0;         // As asked for; 0 leaves it to the scheduler.
  unsigned useful_threads = 1;  // The most that speed it up.
  std::uint64_t memory_bytes = 0;
  double time_limit = 0;  // s; 0 is none

  unsigned granted_threads = 0;
  bool cancel_requested = false;
  double launch_time = 0;  // Of its latest worker; Unix time, s
  double seconds_run = 0;  // By its earlier workers.
  unsigned deaths = 0;     // Of workers, since `checkpoint_step` last rose.
  std::uint64_t checkpoint_step = 0;
};

// Who submits, and under which request_id, if any.
struct Submission {
  User owner;
  std::string request_id;
  std::uint64_t max_queued = 0;
};

}  // namespace ldpm
