#include "server/service/users/users.h"

#include <fmt/core.h>

#include <cctype>

#include "common/text.h"
#include "server/base/log.h"
#include "server/service/paging.h"
#include "server/service/tokens.h"

namespace ldpm {
namespace {

constexpr std::size_t kMaxUserNameBytes = 64;
constexpr std::size_t kMaxLabelBytes = 200;

void check_name(const std::string& name) {
  const auto allowed = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || std::string_view("._-@").find(letter) != std::string_view::npos;
  };
  if (name.empty() || name.size() > kMaxUserNameBytes || !std::ranges::all_of(name, allowed) || name[0] == '-') {
    throw ServiceError(kInvalid, fmt::format("a user's name must be 1 to {} ASCII letters, digits or . _ - @, and must "
                                             "not start with -",
                                             kMaxUserNameBytes));
  }
}

bool is_admin(v1::User::Role role, bool otherwise) {
  if (!v1::User::Role_IsValid(role)) throw ServiceError(kInvalid, "role must be USER or ADMIN");
  return role == v1::User::ROLE_UNSPECIFIED ? otherwise : role == v1::User::ADMIN;
}

v1::User message_of(const User& user) {
  v1::User message;
  message.set_name(user.name);
  message.set_role(user.admin ? v1::User::ADMIN : v1::User::USER);
  message.set_disabled(user.disabled);
  return message;
}

v1::Token message_of(const TokenRecord& token, const std::string& secret = "") {
  v1::Token message;
  message.set_id(token.id);
  message.set_user(token.user);
  message.set_label(token.label);
  message.mutable_create_time()->set_seconds(token.created);
  message.set_revoked(token.revoked);
  message.set_secret(secret);
  return message;
}

}  // namespace

void Users::require_admin() const {
  if (!caller().admin) throw ServiceError(kForbidden, "only an admin may do that");
}

User Users::user_named(const std::string& name) const {
  if (name.empty() || lower_case(name) == lower_case(caller().name)) return caller();
  require_admin();
  check_name(name);
  std::optional<User> user = backend_.store.find_user(name);
  if (!user) throw ServiceError(kNotFound, "there is no user " + name);
  return std::move(*user);
}

v1::User Users::self() const { return message_of(caller()); }

void Users::sign_out(const std::string& cookie_id, std::int64_t expires) const {
  backend_.data.room().with_reserve([&] { backend_.store.sign_out(cookie_id, expires); });
  announce_access_change();
  log_info("signed out", {{"user", caller().name}});
}

v1::Token Users::create(const v1::CreateUserRequest& request) const {
  require_admin();
  check_name(request.name());
  const User user{.name = request.name(), .admin = is_admin(request.role(), false)};
  const std::string secret = new_token();
  const std::uint64_t token = backend_.store.add_user(user, hash_token(secret));
  log_info("user created", {{"name", user.name}, {"role", user.admin ? "admin" : "user"}, {"user", caller().name}});
  return message_of(backend_.store.find_token(token).value(), secret);
}

v1::ListUsersResponse Users::list(const v1::ListUsersRequest& request) const {
  require_admin();
  const Page page(request);
  std::vector<User> users = backend_.store.list_users(page.after(), page.count_to_fetch());
  v1::ListUsersResponse answer;
  answer.set_next_page_token(page.trim(users, [](const User& user) { return user.id; }));
  for (const User& user : users) *answer.add_users() = message_of(user);
  return answer;
}

v1::User Users::update(const v1::UpdateUserRequest& request) const {
  require_admin();
  check_name(request.name());
  User user = user_named(request.name());
  user.admin = is_admin(request.role(), user.admin);
  if (request.has_disabled()) user.disabled = request.disabled();
  backend_.store.update_user(user);
  announce_access_change();
  log_info(user.disabled ? "user disabled" : "user updated",
           {{"name", user.name}, {"role", user.admin ? "admin" : "user"}, {"user", caller().name}});
  return message_of(user);
}

v1::Token Users::create_token(const v1::CreateTokenRequest& request) const {
  const User user = user_named(request.user());
  if (request.label().size() > kMaxLabelBytes) {
    throw ServiceError(kInvalid, fmt::format("a token's label may hold at most {} bytes", kMaxLabelBytes));
  }
  const std::string secret = new_token();
  const std::uint64_t token = backend_.store.add_token(user, hash_token(secret), request.label());
  log_info("token created", {{"token", token}, {"for", user.name}, {"user", caller().name}});
  return message_of(backend_.store.find_token(token).value(), secret);
}

v1::ListTokensResponse Users::list_tokens(const v1::ListTokensRequest& request) const {
  const Page page(request);
  std::vector<TokenRecord> tokens =
      backend_.store.list_tokens(user_named(request.user()), page.after(), page.count_to_fetch());
  v1::ListTokensResponse answer;
  answer.set_next_page_token(page.trim(tokens, [](const TokenRecord& token) { return token.id; }));
  for (const TokenRecord& token : tokens) *answer.add_tokens() = message_of(token);
  return answer;
}

v1::Token Users::revoke_token(std::uint64_t id) const {
  std::optional<TokenRecord> token = backend_.store.find_token(id);
  if (!token || !reaches(token->user)) throw ServiceError(kNotFound, fmt::format("there is no token {}", id));
  backend_.store.revoke_token(id);
  announce_access_change();
  log_info("token revoked", {{"token", id}, {"user", caller().name}});
  token->revoked = true;
  return message_of(*token);
}

}  // namespace ldpm
