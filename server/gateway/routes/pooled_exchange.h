#pragma once

#include <memory>
#include <utility>

#include "server/gateway/routes/route.h"

namespace ldpm {

// A request that is answered on a pool once its body is complete. It has a seat in the waiting room, and is dropped if
// its client leaves before its turn.
class PooledExchange : public Exchange, public std::enable_shared_from_this<PooledExchange> {
 public:
  void finish(Reply reply) override {
    const auto task = [self = shared_from_this(), reply = std::move(reply)] {
      reply(response_of([&] {
        self->call_.session.confirm();
        return self->conclude();
      }));
    };
    pool_.post(call_.session.user_id(), task, this);
  }

  void abandon() override { pool_.withdraw(call_.session.user_id(), this); }

 protected:
  PooledExchange(const Call& call, TaskPool& pool)
      : call_(call), seat_(call.service.waiting_room(), call.session.user_id()), pool_(pool) {}

  virtual Response conclude() = 0;

  Call call_;
  WaitingRoom::Seat seat_;

 private:
  TaskPool& pool_;
};

}  // namespace ldpm
