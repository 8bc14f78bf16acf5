#pragma once

#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>

#include <atomic>
#include <functional>
#include <memory>

#include "client/cli/connection/client.h"

namespace ldpm {

// A channel to the server, with its credentials and the rules for trying again.
class Connection {
 public:
  Connection(Settings settings, Patience patience);

  const std::shared_ptr<grpc::Channel>& channel() const { return channel_; }

  using Attempt = std::function<grpc::Status(grpc::ClientContext&)>;
  // An upload that keeps breaking off is soon given up: a proxy may never let it through.
  enum class Cost { kSlight, kUpload };

  // Both throw unless the call succeeds. Only a call that may safely be made twice is repeated.
  void once(const Attempt& attempt);
  void repeat(const Attempt& attempt, Cost cost = Cost::kSlight);

  // For streams: each answer earns the server the whole of our patience again.
  void note_answer();

 private:
  struct Outcome {
    grpc::Status status;
    // The status is the connection's or a proxy's, and not the server's.
    bool broke_off = false;
  };

  Outcome make(const Attempt& attempt);
  void check(const Outcome& outcome) const;

  Settings settings_;
  Patience patience_;
  std::shared_ptr<grpc::Channel> channel_;
  std::atomic<std::uint64_t> answers_ = 0;
};

}  // namespace ldpm
