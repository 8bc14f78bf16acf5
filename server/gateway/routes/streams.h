#pragma once

#include <memory>
#include <string>

#include "ldpm/v1/service.pb.h"
#include "server/gateway/http/responses.h"
#include "server/gateway/routes/route.h"
#include "server/service/feeds/feeds.h"

namespace ldpm {

// A feed of the service as a body. `write` gives the bytes for each message, and the last bytes with kEnd.
template <class Message>
class FeedBody : public Feed<std::string> {
 public:
  using Write = std::function<std::string(FeedStep, Message&)>;

  FeedBody(std::unique_ptr<Feed<Message>> feed, Write write) : feed_(std::move(feed)), write_(std::move(write)) {}

  FeedStep next(std::string& bytes) override {
    Message message;
    const FeedStep step = feed_->next(message);
    if (step != FeedStep::kNothingYet) bytes = write_(step, message);
    return step;
  }

  void on_news(std::function<void()> wake) override { feed_->on_news(std::move(wake)); }

 private:
  std::unique_ptr<Feed<Message>> feed_;
  Write write_;
};

inline std::string server_sent_event(FeedStep step, const pb::Message& message) {
  return step == FeedStep::kEnd ? "event: end\ndata: {}\n\n" : "data: " + to_json(message) + "\n\n";
}

// The file that the call names, of the job with this id.
inline Response job_file(const Call& call, std::uint64_t job_id) {
  v1::DownloadResultsRequest request;
  request.set_id(job_id);
  request.add_names(call.name);
  const auto data_of = [](FeedStep, v1::FileChunk& chunk) { return std::move(*chunk.mutable_data()); };
  Response response = attachment(call.name);
  response.stream = std::make_shared<FeedBody<v1::FileChunk>>(Feeds(call.session).download(request), data_of);
  return response;
}

}  // namespace ldpm
