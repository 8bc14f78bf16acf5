#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "server/service/feeds/feed.h"

// What passes between the HTTP server and the gateway, free of any HTTP library.
namespace ldpm {

struct Request {
  std::string method;
  std::string target;
  // By their names in lower case.
  std::map<std::string, std::string> headers;
  // 0 if the body is chunked.
  std::uint64_t announced_bytes = 0;

  // Empty if there is none.
  std::string_view header(const std::string& name) const {
    const auto found = headers.find(name);
    return found == headers.end() ? std::string_view() : found->second;
  }
};

struct Response {
  unsigned status = 200;
  std::string content_type;
  std::string body;
  // Follows `body`.
  std::shared_ptr<Feed<std::string>> stream;
  // Sent whenever the stream has been silent for a while.
  std::string heartbeat;
  std::vector<std::pair<std::string, std::string>> headers;
};

// A refusal that only HTTP knows. The others are ServiceErrors.
class HttpError : public std::runtime_error {
 public:
  HttpError(unsigned status, const std::string& message) : std::runtime_error(message), status(status) {}

  unsigned status;
};

// Any thread may call it, even after the client or the server has gone.
using Reply = std::function<void(Response)>;

// A request that has been let in. Its functions never wait, and throw to refuse it.
class Exchange {
 public:
  virtual ~Exchange() = default;

  virtual void receive(std::string_view body_piece) = 0;
  // The body is complete.
  virtual void finish(Reply reply) = 0;
  // Nobody waits for the reply any more.
  virtual void abandon() {}
};

}  // namespace ldpm
