#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace ldpm {

// The cookie holds the user's token, sealed with a key of this server's own. So only those that were signed out need a
// record, a session ends with its token, and the other ports of this host, which browsers also send the cookie to,
// cannot read it.
class SessionCookie {
 public:
  struct Content {
    std::string id;
    std::int64_t expires = 0;  // Unix time, s
    std::string token;
  };

  // Makes the key if the file has none.
  SessionCookie(const std::filesystem::path& key_file, bool is_secure);

  // Values for Set-Cookie.
  std::string set(std::string_view token) const;
  std::string clear() const;

  // `cookies` is the Cookie header. Empty unless it holds one of ours that has not expired.
  std::optional<Content> find_in(std::string_view cookies) const;

 private:
  std::string key_;
  std::string name_;
  std::string attributes_;
};

}  // namespace ldpm
