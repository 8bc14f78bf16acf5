#include "server/service/session.h"

#include "server/base/service_error.h"
#include "server/service/tokens.h"

namespace ldpm {
namespace {

void refuse_if_signed_out(Store& store, const std::string& cookie_id) {
  if (!cookie_id.empty() && store.is_signed_out(cookie_id)) {
    throw ServiceError(kUnauthenticated, "this session was signed out; sign in again");
  }
}

}  // namespace

Session::Session(Backend& backend, std::string_view token, std::string cookie_id)
    : backend_(&backend),
      token_hash_(hash_token(token)),
      cookie_id_(std::move(cookie_id)),
      confirmed_at_(backend.access_changes) {
  refuse_if_signed_out(backend.store, cookie_id_);
  std::optional<User> user = backend.store.user_with_token(token_hash_);
  if (!user) {
    throw ServiceError(kUnauthenticated,
                       "the token is not valid, or was revoked; ask an admin for one, or use the server's admin.token");
  }
  user_ = std::move(*user);
}

void Session::confirm() const {
  const std::uint64_t access_changes = backend_->access_changes;
  if (access_changes == confirmed_at_) return;
  refuse_if_signed_out(backend_->store, cookie_id_);
  const std::optional<User> now = backend_->store.user_with_token(token_hash_);
  if (!now || (user_.admin && !now->admin)) {
    throw ServiceError(kUnauthenticated, "the token was revoked, or its user lost their rights, during the call");
  }
  confirmed_at_ = access_changes;
}

void Operations::require_owner(const std::string& owner, const std::string& what) const {
  if (!reaches(owner)) throw ServiceError(kForbidden, what + " belongs to " + owner + ", who has only let you read it");
}

void Operations::announce_access_change() const {
  ++backend_.access_changes;
  backend_.scheduler.updates().announce_all();
}

}  // namespace ldpm
