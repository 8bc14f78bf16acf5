#include "server/service/service.h"

#include <fmt/core.h>

#include "common/text.h"
#include "server/base/service_error.h"
#include "server/service/tokens.h"

namespace ldpm {
namespace {

using enum ServiceError::Kind;

constexpr unsigned kChecksAtOnce = 5;
constexpr unsigned kSlowTasksAtOnce = 3;

void refuse_if_signed_out(Store& store, const std::string& cookie_id) {
  if (!cookie_id.empty() && store.is_signed_out(cookie_id)) {
    throw ServiceError(kUnauthenticated, "this session was signed out; sign in again");
  }
}

}  // namespace

Service::Service(const DataFolder& data, Store& store, Scheduler& scheduler, const ServerOptions& options)
    : data_(data),
      store_(store),
      scheduler_(scheduler),
      options_(options),
      validator_(options),
      rate_limit_(options.max_calls_per_second),
      housekeeper_(data, store, options.expire_days),
      check_tasks_(kChecksAtOnce),
      slow_tasks_(kSlowTasksAtOnce) {}

Session Service::sign_in(std::string_view authorization, std::string cookie_id) {
  constexpr std::string_view kScheme = "bearer ";
  if (lower_case(authorization.substr(0, kScheme.size())) != kScheme) {
    throw ServiceError(kUnauthenticated, "the call has no token; send \"authorization: Bearer TOKEN\"");
  }
  const std::uint64_t access_changes = access_changes_;
  refuse_if_signed_out(store_, cookie_id);
  std::string hash = hash_token(trimmed(authorization.substr(kScheme.size())));
  std::optional<User> user = store_.user_with_token(hash);
  if (!user) {
    throw ServiceError(kUnauthenticated,
                       "the token is not valid, or was revoked; ask an admin for one, or use the server's admin.token");
  }
  if (!rate_limit_.admit(user->id)) {
    throw ServiceError(kOverLimit, fmt::format("you are making more than this server's limit of {:g} calls a second; "
                                               "slow down, or ask its admin to raise --max-calls-per-second",
                                               options_.max_calls_per_second));
  }
  return {*this, std::move(*user), std::move(hash), std::move(cookie_id), access_changes};
}

void Session::confirm() const {
  const std::uint64_t access_changes = service_->access_changes_;
  if (access_changes == confirmed_at_) return;
  refuse_if_signed_out(service_->store_, cookie_id_);
  const std::optional<User> now = service_->store_.user_with_token(token_hash_);
  if (!now || (user_.admin && !now->admin)) {
    throw ServiceError(kUnauthenticated, "the token was revoked, or its user lost their rights, during the call");
  }
  confirmed_at_ = access_changes;
}

void Session::announce_access_change() const {
  ++service_->access_changes_;
  service_->scheduler_.updates().announce_all();
}

}  // namespace ldpm
