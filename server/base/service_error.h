#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace ldpm {

// A refusal whose message is meant for the caller. Each transport maps the kind to its own codes.
class ServiceError : public std::runtime_error {
 public:
  enum class Kind {
    kUnauthenticated,
    kForbidden,
    kInvalid,
    kNotFound,
    kAlreadyExists,
    kWrongState,
    kOverLimit,
    kTooFast,  // the same call will pass a little later
    kDiskFull,
    kAbandoned,
    kInternal
  };

  ServiceError(Kind kind, const std::string& message, std::string validation = "")
      : std::runtime_error(message), kind(kind), validation(std::move(validation)) {}

  Kind kind;
  // A serialized v1::Validation, if a job was refused for its problems.
  std::string validation;
};

using enum ServiceError::Kind;

}  // namespace ldpm
