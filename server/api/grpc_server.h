#pragma once

#include <grpcpp/server.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "server/config/tls.h"
#include "server/service/service.h"

namespace ldpm {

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
