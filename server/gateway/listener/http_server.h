#pragma once

#include <memory>
#include <optional>
#include <string>

#include "server/config/tls.h"
#include "server/gateway/gateway.h"

namespace ldpm {

// Serves the gateway over HTTP/1.1 until it is destroyed, which closes every connection.
class HttpServer {
 public:
  // `address` is HOST:PORT.
  HttpServer(const Gateway& gateway, const std::string& address, const std::optional<TlsIdentity>& tls);
  ~HttpServer();

  // Such as "http://127.0.0.1:7412", with the real port in place of 0.
  const std::string& url() const { return url_; }

 private:
  class Listener;
  std::unique_ptr<Listener> listener_;
  std::string url_;
};

}  // namespace ldpm
