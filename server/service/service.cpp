#include "server/service/service.h"

#include <fmt/core.h>

#include "common/text.h"
#include "server/base/service_error.h"

namespace ldpm {
namespace {

constexpr unsigned kSharedChecks = 5;
constexpr unsigned kMostChecks = 16;
constexpr unsigned kSharedSlowTasks = 3;
constexpr unsigned kMostSlowTasks = 8;

}  // namespace

Service::Service(const DataFolder& data, Store& store, Scheduler& scheduler, const ServerOptions& options)
    : backend_{data, store, scheduler, options},
      rate_limit_(options.max_calls_per_second),
      check_tasks_(kSharedChecks, kMostChecks),
      slow_tasks_(kSharedSlowTasks, kMostSlowTasks) {}

Session Service::sign_in(std::string_view authorization, std::string cookie_id) {
  constexpr std::string_view kScheme = "bearer ";
  if (lower_case(authorization.substr(0, kScheme.size())) != kScheme) {
    throw ServiceError(kUnauthenticated, "the call has no token; send \"authorization: Bearer TOKEN\"");
  }
  Session session(backend_, trimmed(authorization.substr(kScheme.size())), std::move(cookie_id));
  if (!rate_limit_.admit(session.user_id())) {
    throw ServiceError(kTooFast, fmt::format("you are making more than this server's limit of {:g} calls a second; "
                                             "slow down, or ask its admin to raise --max-calls-per-second",
                                             backend_.options.max_calls_per_second));
  }
  return session;
}

Health Service::check_health() {
  if (database_check_.finds_damage()) return Health::kDatabaseDamaged;
  backend_.scheduler.load();
  return backend_.data.room().has_room() ? Health::kWell : Health::kDiskFull;
}

std::chrono::milliseconds Service::heartbeat() const {
  return std::chrono::round<std::chrono::milliseconds>(
      std::chrono::duration<double>(backend_.options.heartbeat_seconds));
}

}  // namespace ldpm
