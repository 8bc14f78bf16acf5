#pragma once

#include <grpcpp/support/server_callback.h>

#include <charconv>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "ldpm/v1/service.pb.h"
#include "server/api/calls.h"
#include "server/service/jobs/jobs.h"

namespace ldpm {

// Receives an upload, then hands it to `conclude` away from gRPC's threads.
class UploadReactor : public grpc::ServerReadReactor<v1::JobUpload> {
 public:
  using Conclude = std::function<void(const Session&, StagedJob&)>;

  UploadReactor(Service& service, grpc::CallbackServerContext& context, Conclude conclude)
      : service_(service), context_(context), conclude_(std::move(conclude)) {
    read_after([&] {
      session_ = sign_in(service_, context_);
      seat_.emplace(service_.waiting_room(), session_->user_id());
      const std::string_view announced = metadata(context_, "ldpm-upload-bytes");
      std::uint64_t bytes = 0;
      std::from_chars(announced.data(), announced.data() + announced.size(), bytes);
      upload_ = Jobs(*session_).begin_upload(bytes);
    });
  }

  void OnReadDone(bool ok) override {
    if (ok) {
      read_after([&] {
        session_->confirm();
        if (part_.has_header()) seat_->grow_to(part_.SpaceUsedLong());
        upload_->add(part_);
        part_ = {};
      });
    } else if (context_.IsCancelled()) {
      // A broken stream ends like a complete one, but its last file may be cut short.
      Finish(grpc::Status::CANCELLED);
    } else {
      const auto task = [this] { Finish(status_of(context_, [&] { conclude_(*session_, *upload_); })); };
      const grpc::Status status =
          status_of(context_, [&] { service_.check_tasks().post(session_->user_id(), task, this); });
      if (!status.ok()) Finish(status);
    }
  }
  void OnCancel() override {
    if (!upload_) return;
    upload_->abandon();
    if (service_.check_tasks().withdraw(session_->user_id(), this)) Finish(grpc::Status::CANCELLED);
  }
  void OnDone() override { delete this; }

 private:
  template <class Work>
  void read_after(const Work& work) {
    if (const grpc::Status status = status_of(context_, work); status.ok()) {
      StartRead(&part_);
    } else {
      Finish(status);
    }
  }

  Service& service_;
  grpc::CallbackServerContext& context_;
  Conclude conclude_;
  std::optional<Session> session_;
  std::optional<WaitingRoom::Seat> seat_;
  std::unique_ptr<StagedJob> upload_;
  v1::JobUpload part_;
};

}  // namespace ldpm
