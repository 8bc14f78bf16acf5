#include "server/service/feeds/feeds.h"

#include "ldpm/v1/service.pb.h"
#include "server/service/feeds/download.h"
#include "server/service/feeds/watch.h"
#include "server/service/jobs/jobs.h"

namespace ldpm {

JobFolder Feeds::folder_of(std::uint64_t job_id) const { return backend_.data.job(Jobs(session_).find(job_id).id()); }

std::unique_ptr<Feed<v1::JobEvent>> Feeds::watch(const v1::WatchJobRequest& request) const {
  return std::make_unique<Watch>(session_, request, folder_of(request.id()), backend_.scheduler.updates());
}

std::unique_ptr<Feed<v1::FileChunk>> Feeds::download(const v1::DownloadResultsRequest& request) const {
  return std::make_unique<Download>(session_, request, folder_of(request.id()));
}

std::map<std::string, std::uint64_t> Feeds::file_sizes(std::uint64_t job_id) const {
  return Download(session_, {}, folder_of(job_id)).sizes();
}

}  // namespace ldpm
