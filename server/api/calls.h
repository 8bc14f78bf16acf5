#pragma once

#include <grpcpp/server_context.h>

#include <exception>
#include <string>

#include "server/log.h"
#include "server/service/service.h"
#include "server/service/service_error.h"

// What every RPC shares. Like the reactors, this is for grpc_server.cpp alone, so that gRPC is compiled once.
namespace ldpm {

inline Session sign_in(Service& service, const grpc::CallbackServerContext& context) {
  const auto header = context.client_metadata().find("authorization");
  if (header == context.client_metadata().end()) return service.sign_in("");
  return service.sign_in({header->second.data(), header->second.size()});
}

inline grpc::StatusCode status_code(ServiceError::Kind kind) {
  switch (kind) {
    case ServiceError::Kind::kUnauthenticated:
      return grpc::StatusCode::UNAUTHENTICATED;
    case ServiceError::Kind::kInvalid:
      return grpc::StatusCode::INVALID_ARGUMENT;
    case ServiceError::Kind::kNotFound:
      return grpc::StatusCode::NOT_FOUND;
    case ServiceError::Kind::kOverLimit:
      return grpc::StatusCode::RESOURCE_EXHAUSTED;
    case ServiceError::Kind::kAbandoned:
      return grpc::StatusCode::CANCELLED;
    case ServiceError::Kind::kInternal:
      break;
  }
  return grpc::StatusCode::INTERNAL;
}

// Clients drop trailers over 8 KiB, in which a byte outside ASCII takes three.
inline std::string fitted_to_trailer(const std::string& message) {
  constexpr std::size_t kBudget = 4000;
  std::size_t cost = 0;
  for (std::size_t i = 0; i < message.size(); ++i) {
    const auto byte = static_cast<unsigned char>(message[i]);
    const bool starts_character = (byte & 0xC0) != 0x80;
    if (cost > kBudget && starts_character) return message.substr(0, i) + "...";
    cost += byte >= ' ' && byte <= '~' && byte != '%' ? 1 : 3;
  }
  return message;
}

// Runs `work`, and turns what it throws into the call's status.
template <class Work>
grpc::Status status_of(grpc::CallbackServerContext& context, const Work& work) {
  try {
    work();
    return grpc::Status::OK;
  } catch (const ServiceError& error) {
    if (error.kind == ServiceError::Kind::kInternal) log_error(error.what());
    if (!error.validation.empty()) context.AddTrailingMetadata("ldpm-validation-bin", error.validation);
    return {status_code(error.kind), fitted_to_trailer(error.what())};
  } catch (const std::exception& error) {
    log_error(error.what());
    return {grpc::StatusCode::INTERNAL, fitted_to_trailer(std::string("the server failed: ") + error.what())};
  }
}

}  // namespace ldpm
