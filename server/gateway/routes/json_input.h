#pragma once

#include <string>

#include "server/gateway/http/http.h"

// The bodies that are JSON. Faults in them throw HttpError.
namespace ldpm {

inline constexpr std::size_t kMaxJsonBytes = 2 << 20;

// Of {"token": ...}.
std::string token_of(const std::string& body);

// Answers {"toml": ...} or {"spec": ...} with both, and the problems.
Response convert_job(const std::string& body);

}  // namespace ldpm
