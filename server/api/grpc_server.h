#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "server/config/tls.h"

namespace grpc {
class Server;
class Service;
}  // namespace grpc

namespace ldpm {

class Service;

// Serves the API, health and reflection until it is destroyed, which cancels the calls still open.
class GrpcServer {
 public:
  // `address` is HOST:PORT or unix:PATH.
  GrpcServer(Service& service, const std::string& address, const std::optional<TlsIdentity>& tls);
  ~GrpcServer();

  // With the real port in place of 0.
  const std::string& address() const { return address_; }

 private:
  std::vector<std::unique_ptr<grpc::Service>> handlers_;
  std::unique_ptr<grpc::Server> server_;
  std::string address_;
};

}  // namespace ldpm
