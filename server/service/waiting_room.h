#pragma once

#include <cstdint>
#include <map>
#include <mutex>

namespace ldpm {

// Bounds what the calls of each user hold while they arrive, wait for a thread and are answered. Any thread may use it.
class WaitingRoom {
 public:
  static constexpr std::uint64_t kBytesPerUser = 64 << 20;
  // What a call costs beside its body.
  static constexpr std::uint64_t kLeastSeatBytes = 64 << 10;

  // One call's share. Taking or growing it throws ServiceError if that would pass the user's limit, unless it is their
  // only call.
  class Seat {
   public:
    Seat(WaitingRoom& room, std::int64_t user, std::uint64_t bytes = 0);
    Seat(const Seat&) = delete;
    Seat& operator=(const Seat&) = delete;
    ~Seat();

    void grow_to(std::uint64_t bytes);

   private:
    WaitingRoom& room_;
    std::int64_t user_;
    std::uint64_t bytes_ = 0;
  };

 private:
  std::mutex mutex_;
  std::map<std::int64_t, std::uint64_t> held_bytes_;  // by user
};

}  // namespace ldpm
