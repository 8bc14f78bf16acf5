#pragma once

#include <grpcpp/support/server_callback.h>

#include <functional>
#include <optional>

#include "server/api/calls.h"

namespace ldpm {

// Answers, on `pool`, a unary call whose request holds a file. A call that is cancelled while it waits is dropped.
class BodyReactor : public grpc::ServerUnaryReactor {
 public:
  BodyReactor(Service& service, grpc::CallbackServerContext& context, TaskPool& pool,
              const google::protobuf::Message& request, const std::function<void(const Session&)>& answer)
      : pool_(pool) {
    const grpc::Status refusal = status_of(context, [&] {
      const Session session = sign_in(service, context);
      user_ = session.user_id();
      seat_.emplace(service.waiting_room(), user_, request.SpaceUsedLong());
      const auto work = [=] {
        session.confirm();
        answer(session);
      };
      pool.post(
          user_, [this, &context, work] { Finish(status_of(context, work)); }, this);
    });
    if (!refusal.ok()) Finish(refusal);
  }

  void OnCancel() override {
    if (seat_ && pool_.withdraw(user_, this)) Finish(grpc::Status::CANCELLED);
  }
  void OnDone() override { delete this; }

 private:
  TaskPool& pool_;
  std::int64_t user_ = 0;
  std::optional<WaitingRoom::Seat> seat_;
};

}  // namespace ldpm
