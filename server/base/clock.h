#pragma once

#include <google/protobuf/timestamp.pb.h>

#include <ctime>

namespace ldpm {

inline google::protobuf::Timestamp current_time() {
  std::timespec now{};
  std::timespec_get(&now, TIME_UTC);
  google::protobuf::Timestamp time;
  time.set_seconds(now.tv_sec);
  time.set_nanos(static_cast<int>(now.tv_nsec));
  return time;
}

}  // namespace ldpm
