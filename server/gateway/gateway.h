#pragma once

#include <chrono>
#include <filesystem>
#include <memory>
#include <vector>

#include "server/gateway/routes/route.h"
#include "server/gateway/session_cookie.h"

namespace ldpm {

// The service as HTTP, and the web client's pages. docs/http.md describes it. Any thread may use it.
class Gateway {
 public:
  // `share` holds the folders web and examples.
  Gateway(Service& service, const std::filesystem::path& share, const std::filesystem::path& cookie_key,
          bool is_secure);

  // Throws if the request is refused before its body.
  std::shared_ptr<Exchange> open(const Request& request) const;
  // The longest that an event stream may stay silent.
  std::chrono::milliseconds heartbeat() const { return service_.heartbeat(); }

 private:
  std::shared_ptr<Exchange> open_session(const Request& request) const;
  Response close_session(const Call& call) const;
  Session session_of(const Request& request) const;
  std::shared_ptr<Exchange> report_health(const Request& request) const;
  void require_own_page(const Request& request) const;
  Response list_routes() const;

  Service& service_;
  std::filesystem::path pages_;
  SessionCookie cookie_;
  bool is_secure_;
  std::vector<Route> routes_;
};

}  // namespace ldpm
