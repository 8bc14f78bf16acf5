#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>

#include "server/service/feeds/feed.h"
#include "server/service/session.h"

namespace ldpm {

class Feeds : public Operations {
 public:
  using Operations::Operations;

  // A feed ends when its caller loses the right to it.
  std::unique_ptr<Feed<v1::JobEvent>> watch(const v1::WatchJobRequest& request) const;
  std::unique_ptr<Feed<v1::FileChunk>> download(const v1::DownloadResultsRequest& request) const;
  // Of the files that download() would send, by name.
  std::map<std::string, std::uint64_t> file_sizes(std::uint64_t job_id) const;

 private:
  // Checks the job's owner.
  JobFolder folder_of(std::uint64_t job_id) const;
};

}  // namespace ldpm
