#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include "common/files.h"
#include "common/job_folder.h"
#include "server/messages.h"

namespace ldpm {

// A job as it arrives, streamed into a staging folder. The folder goes with this object unless it has been moved.
class StagedJob {
 public:
  static constexpr std::size_t kMaxFiles = 1024;
  static constexpr std::size_t kMaxChunkBytes = 1 << 20;

  StagedJob(const std::filesystem::path& staging, std::uint64_t max_bytes);
  ~StagedJob();

  // Throws ServiceError if the part is out of order, badly named or over a limit.
  void add(const v1::JobUpload& part);

  // Says that the caller has gone. Any thread may call it.
  void abandon() { abandoned_ = true; }
  bool abandoned() const { return abandoned_; }

  const v1::JobHeader& header() const;
  const JobFolder& folder() const { return folder_; }

  // Makes the files survive a loss of power.
  void sync() const;
  void move_to(const JobFolder& target);

 private:
  void add_chunk(const v1::FileChunk& chunk);
  void begin_file(const std::string& name);

  JobFolder folder_;
  std::uint64_t max_bytes_;
  std::uint64_t bytes_ = 0;
  std::unique_ptr<v1::JobHeader> header_;
  std::set<std::string> names_;
  std::string open_name_;
  std::optional<File> open_file_;
  std::atomic<bool> abandoned_ = false;
};

}  // namespace ldpm
