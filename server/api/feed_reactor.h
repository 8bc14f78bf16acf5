#pragma once

#include <grpcpp/alarm.h>
#include <grpcpp/support/server_callback.h>

#include <chrono>
#include <memory>
#include <mutex>

#include "server/api/calls.h"
#include "server/service/feeds/feed.h"

namespace ldpm {

// Writes a Feed to a client, one message at a time. A feed with no news repeats its state as a heartbeat, since a proxy
// ends a silent call, and does not count HTTP/2 pings.
template <class Message>
class FeedReactor : public grpc::ServerWriteReactor<Message>,
                    public std::enable_shared_from_this<FeedReactor<Message>> {
 public:
  // `open` returns the feed, or throws.
  template <class Open>
  static FeedReactor* start(const Service& service, grpc::CallbackServerContext& context, const Open& open) {
    const auto reactor = std::make_shared<FeedReactor>(context, service.heartbeat());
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

  FeedReactor(grpc::CallbackServerContext& context, std::chrono::milliseconds heartbeat)
      : context_(context), heartbeat_(heartbeat) {}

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
    if (step == FeedStep::kNothingYet) return await_heartbeat();
    busy_ = true;
    const grpc::Status status = failure_;
    lock.unlock();
    if (step == FeedStep::kMessage) {
      this->StartWrite(&message_);
    } else {
      this->Finish(status);
    }
  }

  // Call it with the lock held. An alarm that is dropped rings with `is_due` false.
  void await_heartbeat() {
    if (alarm_) return;
    alarm_ = std::make_unique<grpc::Alarm>();
    const gpr_timespec delay = gpr_time_from_millis(heartbeat_.count(), GPR_TIMESPAN);
    alarm_->Set(gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC), delay), [weak = this->weak_from_this()](bool is_due) {
      if (const auto alive = is_due ? weak.lock() : nullptr) alive->beat();
    });
  }

  void beat() {
    advance([&] {
      alarm_.reset();
      feed_->repeat_state();
    });
  }

  grpc::CallbackServerContext& context_;
  const std::chrono::milliseconds heartbeat_;
  std::unique_ptr<grpc::Alarm> alarm_;
  std::shared_ptr<FeedReactor> self_;
  std::unique_ptr<Feed<Message>> feed_;
  std::mutex mutex_;
  Message message_;
  grpc::Status failure_;
  // While starting or writing, and for good once finished.
  bool busy_ = true;
};

}  // namespace ldpm
