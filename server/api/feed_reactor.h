#pragma once

#include <grpcpp/support/server_callback.h>

#include <memory>
#include <mutex>

#include "server/api/calls.h"
#include "server/service/feeds/feed.h"

namespace ldpm {

// Writes a Feed to a client, one message at a time.
template <class Message>
class FeedReactor : public grpc::ServerWriteReactor<Message> {
 public:
  // `open` returns the feed, or throws.
  template <class Open>
  static FeedReactor* start(grpc::CallbackServerContext& context, const Open& open) {
    const auto reactor = std::make_shared<FeedReactor>(context);
    reactor->self_ = reactor;
    reactor->failure_ = status_of(context, [&] {
      reactor->feed_ = open();
      // A wake-up can race with the end of the call.
      reactor->feed_->on_news([weak = std::weak_ptr(reactor)] {
        if (const auto alive = weak.lock()) alive->advance([] {});
      });
    });
    reactor->advance([&] { reactor->busy_ = false; });
    return reactor.get();
  }

  explicit FeedReactor(grpc::CallbackServerContext& context) : context_(context) {}

  void OnWriteDone(bool ok) override {
    advance([&] {
      busy_ = false;
      if (!ok) failure_ = interrupted();
    });
  }
  void OnCancel() override {
    advance([&] { failure_ = interrupted(); });
  }
  void OnDone() override { self_.reset(); }

 private:
  // Only heard by a client that is still there, when the server stops.
  static grpc::Status interrupted() { return {grpc::StatusCode::UNAVAILABLE, "the server is stopping"}; }

  // Applies `change`, then writes or finishes if it can.
  template <class Change>
  void advance(const Change& change) {
    std::unique_lock lock(mutex_);
    change();
    if (busy_) return;
    FeedStep step = FeedStep::kEnd;
    message_ = Message();
    if (failure_.ok()) failure_ = status_of(context_, [&] { step = feed_->next(message_); });
    if (step == FeedStep::kNothingYet) return;
    busy_ = true;
    const grpc::Status status = failure_;
    lock.unlock();
    if (step == FeedStep::kMessage) {
      this->StartWrite(&message_);
    } else {
      this->Finish(status);
    }
  }

  grpc::CallbackServerContext& context_;
  std::shared_ptr<FeedReactor> self_;
  std::unique_ptr<Feed<Message>> feed_;
  std::mutex mutex_;
  Message message_;
  grpc::Status failure_;
  // While starting or writing, and for good once finished.
  bool busy_ = true;
};

}  // namespace ldpm
