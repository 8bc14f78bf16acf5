#include "server/service/waiting_room.h"

#include <fmt/core.h>

#include <algorithm>

#include "server/base/service_error.h"

namespace ldpm {

WaitingRoom::Seat::Seat(WaitingRoom& room, std::int64_t user, std::uint64_t bytes) : room_(room), user_(user) {
  grow_to(std::max(bytes, kLeastSeatBytes));
}

WaitingRoom::Seat::~Seat() {
  const std::lock_guard lock(room_.mutex_);
  room_.held_bytes_[user_] -= bytes_;
}

void WaitingRoom::Seat::grow_to(std::uint64_t bytes) {
  if (bytes <= bytes_) return;
  const std::lock_guard lock(room_.mutex_);
  std::uint64_t& held = room_.held_bytes_[user_];
  const std::uint64_t others = held - bytes_;
  if (others > 0 && others + bytes > kBytesPerUser) {
    throw ServiceError(kOverLimit,
                       fmt::format("too many of your calls are waiting: together they may hold {} MiB; try again when "
                                   "some have been answered",
                                   kBytesPerUser >> 20));
  }
  held = others + bytes;
  bytes_ = bytes;
}

}  // namespace ldpm
