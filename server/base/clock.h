#pragma once

#include <google/protobuf/timestamp.pb.h>

#include <chrono>
#include <ctime>

namespace ldpm {

using Clock = std::chrono::steady_clock;

inline google::protobuf::Timestamp current_time() {
  std::timespec now{};
  std::timespec_get(&now, TIME_UTC);
  google::protobuf::Timestamp time;
  time.set_seconds(now.tv_sec);
  time.set_nanos(static_cast<int>(now.tv_nsec));
  return time;
}

}  // namespace ldpm
