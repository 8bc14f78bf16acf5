#pragma once

#include <grpcpp/server_context.h>

#include <exception>
#include <memory>
#include <string>

#include "ldpm/v1/report.pb.h"
#include "server/base/log.h"
#include "server/base/service_error.h"
#include "server/service/service.h"
#include "server/store/disk_room.h"

// What every RPC shares. Like the reactors, this is for grpc_server.cpp alone, so that gRPC is compiled once.
namespace ldpm {

// Empty if the call has none with this key.
inline std::string_view metadata(const grpc::CallbackServerContext& context, const char* key) {
  const auto header = context.client_metadata().find(key);
  if (header == context.client_metadata().end()) return "";
  return {header->second.data(), header->second.size()};
}

inline Session sign_in(Service& service, const grpc::CallbackServerContext& context) {
  return service.sign_in(metadata(context, "authorization"));
}

inline grpc::StatusCode status_code(ServiceError::Kind kind) {
  switch (kind) {
    case kUnauthenticated:
      return grpc::StatusCode::UNAUTHENTICATED;
    case kForbidden:
      return grpc::StatusCode::PERMISSION_DENIED;
    case kAlreadyExists:
      return grpc::StatusCode::ALREADY_EXISTS;
    case kWrongState:
      return grpc::StatusCode::FAILED_PRECONDITION;
    case kInvalid:
      return grpc::StatusCode::INVALID_ARGUMENT;
    case kNotFound:
      return grpc::StatusCode::NOT_FOUND;
    case kOverLimit:
    case kTooFast:
    case kDiskFull:
      return grpc::StatusCode::RESOURCE_EXHAUSTED;
    case kAbandoned:
      return grpc::StatusCode::CANCELLED;
    case kInternal:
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

// A broken connection gives INTERNAL too. The trailer tells a client that trying again would not help.
inline grpc::Status own_fault(grpc::CallbackServerContext& context, const std::string& message) {
  context.AddTrailingMetadata("ldpm-server-fault", "1");
  return {grpc::StatusCode::INTERNAL, fitted_to_trailer(message)};
}

// The serialized Validation that goes with `message`. Its choices stay if they fit, since a part of them would mislead.
inline void add_problems(grpc::CallbackServerContext& context, const std::string& message, std::string validation) {
  constexpr std::size_t kBudget = 7000;
  constexpr std::size_t kAlwaysFits = 2200;
  const auto fits = [&] {
    return validation.size() <= kAlwaysFits || 3 * message.size() + 4 * validation.size() / 3 <= kBudget;
  };
  if (v1::Validation verdict; !fits() && verdict.ParseFromString(validation)) {
    for (v1::Problem& problem : *verdict.mutable_problems()) problem.clear_choices();
    validation = verdict.SerializeAsString();
  }
  if (!validation.empty() && fits()) context.AddTrailingMetadata("ldpm-validation-bin", validation);
}

// Runs `work`, and turns what it throws into the call's status.
template <class Work>
grpc::Status status_of(grpc::CallbackServerContext& context, const Work& work) {
  try {
    work();
    return grpc::Status::OK;
  } catch (const ServiceError& error) {
    if (error.kind == kInternal) {
      log_error("call failed", {{"error", error.what()}});
      return own_fault(context, error.what());
    }
    if (error.kind == kTooFast) context.AddTrailingMetadata("ldpm-too-fast", "1");
    add_problems(context, error.what(), error.validation);
    return {status_code(error.kind), fitted_to_trailer(error.what())};
  } catch (const std::exception& error) {
    log_error("call failed", {{"error", error.what()}});
    if (is_out_of_room(error)) return {status_code(kDiskFull), kDiskFullMessage};
    return own_fault(context, std::string("the server failed: ") + error.what());
  }
}

// Answers a unary call with what `operation` returns for the caller's Session: at once, or on `pool`.
template <class Reply, class Operation>
grpc::ServerUnaryReactor* answer(Service& service, grpc::CallbackServerContext* context, Reply* reply,
                                 const Operation& operation, TaskPool* pool = nullptr) {
  grpc::ServerUnaryReactor* reactor = context->DefaultReactor();
  const grpc::Status refusal = status_of(*context, [&] {
    const Session session = sign_in(service, *context);
    const auto work = [=] { reactor->Finish(status_of(*context, [&] { *reply = operation(session); })); };
    if (pool == nullptr) return work();
    const auto seat = std::make_shared<WaitingRoom::Seat>(service.waiting_room(), session.user_id());
    pool->post(session.user_id(), [seat, work] { work(); });
  });
  if (!refusal.ok()) reactor->Finish(refusal);
  return reactor;
}

}  // namespace ldpm
