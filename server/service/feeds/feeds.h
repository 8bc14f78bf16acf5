#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>

#include "server/service/feeds/download.h"
#include "server/service/feeds/watch.h"
#include "server/service/jobs/jobs.h"

namespace ldpm {

class Feeds : public Operations {
 public:
  using Operations::Operations;

  // A feed ends when its caller loses the right to it.
  std::unique_ptr<Feed<v1::JobEvent>> watch(const v1::WatchJobRequest& request) const {
    return std::make_unique<Watch>(session_, request, folder_of(request.id()), backend_.scheduler.updates());
  }

  std::unique_ptr<Feed<v1::FileChunk>> download(const v1::DownloadResultsRequest& request) const {
    return std::make_unique<Download>(session_, request, folder_of(request.id()));
  }

  // Of the files that download() would send, by name.
  std::map<std::string, std::uint64_t> file_sizes(std::uint64_t job_id) const {
    return Download(session_, {}, folder_of(job_id)).sizes();
  }

 private:
  // Checks the job's owner.
  JobFolder folder_of(std::uint64_t job_id) const { return backend_.data.job(Jobs(session_).find(job_id).id()); }
};

}  // namespace ldpm
