#pragma once

#include <exception>
#include <memory>
#include <string>
#include <string_view>

#include "server/gateway/http/http.h"
#include "spec/schema.h"

namespace ldpm {

// On one line, with the field names of the proto files.
std::string to_json(const pb::Message& message);
// In quotes. Bytes that are not UTF-8 are replaced.
std::string json_string(std::string_view text);

Response json_response(std::string json);
Response json_response(const pb::Message& message);
// The names of files, with their sizes in bytes.
Response file_list(const std::map<std::string, std::uint64_t>& sizes);
// Bytes that a browser saves as `name` and never shows or runs. The caller adds them.
Response attachment(std::string_view name);
// Server-sent events.
Response event_stream(std::shared_ptr<Feed<std::string>> events);

// The answer to the exception that is being handled. Faults of the server's own are logged.
Response current_refusal();

template <class Work>
Response response_of(const Work& work) {
  try {
    return work();
  } catch (const std::exception&) {
    return current_refusal();
  }
}

// The response's own headers and those that all have, each with its line end.
std::string header_lines(const Response& response);

}  // namespace ldpm
