#pragma once

#include <google/protobuf/repeated_field.h>
#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <functional>
#include <memory>
#include <stdexcept>
#include <vector>

#include "client/cli/connection/settings.h"

namespace ldpm {

class Unreachable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// How long to go on trying while the server does not answer.
struct Patience {
  std::chrono::seconds at_first{0};
  std::chrono::seconds later{0};  // once it has answered
};

inline constexpr Patience kRideOutRestart{std::chrono::seconds(5), std::chrono::minutes(2)};

template <class Item>
struct Page {
  std::vector<Item> items;
  std::string next_token;  // Empty if there are no more.
};

// A channel to the server, with its credentials and the rules for trying again.
class Connection {
 public:
  Connection(Settings settings, Patience patience);

  const std::shared_ptr<grpc::Channel>& channel() const { return channel_; }

  static constexpr std::chrono::seconds kQueryTimeout{30};
  // For a call that waits its turn for a worker.
  static constexpr std::chrono::seconds kWorkerTimeout{600};

  using Attempt = std::function<grpc::Status(grpc::ClientContext&)>;
  // An upload that keeps breaking off is soon given up: a proxy may never let it through.
  enum class Cost { kSlight, kUpload };

  enum class Retry { kSafe, kNever };
  template <class Stub, class Request, class Reply>
  using Method = grpc::Status (Stub::*)(grpc::ClientContext*, const Request&, Reply*);

  // All four throw unless the call succeeds. Only a call that may safely be made twice is repeated.
  void repeat(const Attempt& attempt, Cost cost = Cost::kSlight);

  template <class Stub, class Request, class Reply>
  Reply ask(Method<Stub, Request, Reply> method, const Request& request = {}, Retry retry = Retry::kSafe,
            std::chrono::seconds timeout = kQueryTimeout) {
    Stub stub(channel_);
    Reply reply;
    const Attempt attempt = [&](grpc::ClientContext& context) {
      context.set_deadline(std::chrono::system_clock::now() + timeout);
      return (stub.*method)(&context, request, &reply);
    };
    retry == Retry::kSafe ? repeat(attempt) : check(make(attempt));
    return reply;
  }

  template <class Stub, class Request, class Reply>
  Reply ask_about(Method<Stub, Request, Reply> method, std::uint64_t id, Retry retry = Retry::kSafe) {
    Request request;
    request.set_id(id);
    return ask(method, request, retry);
  }

  template <class Item, class Stub, class Request, class Reply>
  Page<Item> collect(Method<Stub, Request, Reply> method,
                     const google::protobuf::RepeatedPtrField<Item>& (Reply::*items)() const, Request request = {},
                     std::size_t limit = 0) {
    Page<Item> all;
    do {
      request.set_page_size(limit == 0 ? kMaxPageSize : std::min(kMaxPageSize, limit - all.items.size()));
      const Reply page = ask(method, request);
      all.items.insert(all.items.end(), (page.*items)().begin(), (page.*items)().end());
      request.set_page_token(all.next_token = page.next_page_token());
    } while (!all.next_token.empty() && (limit == 0 || all.items.size() < limit));
    return all;
  }

  // For streams: each answer earns the server the whole of our patience again.
  void note_answer() { ++answers_; }

 private:
  static constexpr std::size_t kMaxPageSize = 1000;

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
