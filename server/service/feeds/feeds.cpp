#include "server/service/feeds/feeds.h"

#include "ldpm/v1/service.pb.h"
#include "server/service/feeds/download.h"
#include "server/service/feeds/watch.h"
#include "server/service/jobs/jobs.h"

namespace ldpm {
namespace {

template <class Message>
class GuardedFeed : public Feed<Message> {
 public:
  GuardedFeed(Session session, std::unique_ptr<Feed<Message>> feed)
      : session_(std::move(session)), feed_(std::move(feed)) {}

  FeedStep next(Message& message) override {
    session_.confirm();
    return feed_->next(message);
  }
  void on_news(std::function<void()> wake) override { feed_->on_news(std::move(wake)); }
  void repeat_state() override { feed_->repeat_state(); }

 private:
  Session session_;
  std::unique_ptr<Feed<Message>> feed_;
};

}  // namespace

JobFolder Feeds::folder_of(std::uint64_t job_id) const { return backend_.data.job(Jobs(session_).find(job_id).id()); }

std::unique_ptr<Feed<v1::JobEvent>> Feeds::watch(const v1::WatchJobRequest& request) const {
  const auto current_job = [jobs = Jobs(session_), id = request.id()] { return jobs.find(id); };
  return std::make_unique<GuardedFeed<v1::JobEvent>>(
      session_, std::make_unique<Watch>(request, folder_of(request.id()), backend_.scheduler.updates(), current_job));
}

std::unique_ptr<Feed<v1::FileChunk>> Feeds::download(const v1::DownloadResultsRequest& request) const {
  return std::make_unique<GuardedFeed<v1::FileChunk>>(session_,
                                                      std::make_unique<Download>(request, folder_of(request.id())));
}

std::map<std::string, std::uint64_t> Feeds::file_sizes(std::uint64_t job_id) const {
  return Download({}, folder_of(job_id)).sizes();
}

}  // namespace ldpm
