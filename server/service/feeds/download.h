#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>

#include "common/job_folder.h"
#include "server/service/feeds/feed.h"
#include "server/service/session.h"

namespace ldpm {

// A job's results and inputs, in chunks, in the order of their names.
class Download : public Feed<v1::FileChunk> {
 public:
  // Throws ServiceError if the request names a file that the job does not have.
  Download(Session session, const v1::DownloadResultsRequest& request, const JobFolder& folder);

  FeedStep next(v1::FileChunk& chunk) override;
  // Of the files not yet sent, by name.
  std::map<std::string, std::uint64_t> sizes() const;

 private:
  Session session_;
  std::uint64_t job_id_;
  // Those not yet sent in full, by the name that the client sees.
  std::map<std::string, std::filesystem::path> files_;
  std::ifstream open_file_;
};

}  // namespace ldpm
