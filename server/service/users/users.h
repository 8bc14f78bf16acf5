#pragma once

#include <cstdint>
#include <string>

#include "ldpm/v1/users.pb.h"
#include "server/service/session.h"

namespace ldpm {

class Users : public Operations {
 public:
  using Operations::Operations;

  v1::User self() const;
  // Ends every session of this cookie, for good. It `expires` by itself at that Unix time.
  void sign_out(const std::string& cookie_id, std::int64_t expires) const;
  v1::Token create(const v1::CreateUserRequest& request) const;
  v1::ListUsersResponse list(const v1::ListUsersRequest& request) const;
  v1::User update(const v1::UpdateUserRequest& request) const;
  v1::Token create_token(const v1::CreateTokenRequest& request) const;
  v1::ListTokensResponse list_tokens(const v1::ListTokensRequest& request) const;
  v1::Token revoke_token(std::uint64_t id) const;

 private:
  void require_admin() const;
  // The caller if `name` is empty. Only an admin may name another.
  User user_named(const std::string& name) const;
};

}  // namespace ldpm
