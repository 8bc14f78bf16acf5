#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

#include "server/service/rate_limit.h"
#include "server/service/session.h"
#include "server/service/task_pool.h"
#include "server/service/waiting_room.h"
#include "server/store/database_check.h"

namespace ldpm {

enum class Health { kWell, kDiskFull, kDatabaseDamaged };

// The API, free of any transport. Every operation needs a Session, and only sign_in makes one, so no transport
// can leave a call open to all.
class Service {
 public:
  Service(const DataFolder& data, Store& store, Scheduler& scheduler, const ServerOptions& options);

  // `authorization` is the value of that header: "Bearer TOKEN". It counts as one call against the user's rate.
  // If the token came in a session cookie, the session also ends when that is signed out.
  Session sign_in(std::string_view authorization, std::string cookie_id = "");

  // Throws, or never returns, if the scheduler or the database is stuck.
  Health check_health();

  // The longest that a watch may stay silent.
  std::chrono::milliseconds heartbeat() const;

  std::uint64_t max_upload_bytes() const { return backend_.options.max_upload_mib << 20; }

  // For the operations marked "checks" and "slow". They are apart, so that long checks hold up nothing else.
  TaskPool& check_tasks() { return check_tasks_; }
  TaskPool& slow_tasks() { return slow_tasks_; }
  // A call takes a seat before it holds a body or goes to either pool.
  WaitingRoom& waiting_room() { return waiting_room_; }

 private:
  Backend backend_;
  DatabaseCheck database_check_{backend_.data.database()};
  RateLimit rate_limit_;
  WaitingRoom waiting_room_;
  TaskPool check_tasks_;
  TaskPool slow_tasks_;
};

}  // namespace ldpm
