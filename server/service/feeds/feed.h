#pragma once

#include <functional>

namespace ldpm {

enum class FeedStep { kMessage, kNothingYet, kEnd };

// The messages of a streamed answer. A transport pulls one only when its client has taken the last, so a client that
// stops reading holds one message and no thread.
template <class Message>
class Feed {
 public:
  virtual ~Feed() = default;

  // Never waits. On kMessage it has filled `message`, which must be blank.
  virtual FeedStep next(Message& message) = 0;
  // `wake` is called, on any thread, when next() may have something after kNothingYet.
  virtual void on_news(std::function<void()> /*wake*/) {}
  // Has next() give the present state even if that is no news, as a heartbeat.
  virtual void repeat_state() {}
};

}  // namespace ldpm
