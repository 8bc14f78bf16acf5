#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include "common/files.h"
#include "common/job_folder.h"
#include "ldpm/v1/service.pb.h"
#include "server/service/uploads/disk_claim.h"
#include "server/store/data_folder.h"

namespace ldpm {

// A job as it arrives, streamed into a staging folder. The folder goes with this object.
class StagedJob {
 public:
  static constexpr std::size_t kMaxFiles = 1024;
  static constexpr std::size_t kMaxChunkBytes = 1 << 20;

  // `confirm` throws once the work is no longer wanted, as when its user is disabled.
  StagedJob(const DataFolder& data, std::uint64_t max_bytes, std::function<void()> confirm);
  ~StagedJob();

  // Throws ServiceError if the part is out of order, badly named or over a limit, or the disk is too full for it.
  void add(const v1::JobUpload& part);
  // The same for a file's chunk, which may come before the header.
  void add_chunk(const v1::FileChunk& chunk);

  // Takes the inputs of a job that exists, in place of an upload.
  void link_inputs_of(const JobFolder& job);

  // Says that the caller has gone. Any thread may call it.
  void abandon() { abandoned_ = true; }
  bool abandoned() const { return abandoned_; }
  // Throws if it is abandoned, or no longer wanted.
  void confirm() const;

  const v1::JobHeader& header() const;
  const JobFolder& folder() const { return folder_; }
  std::size_t file_count() const { return names_.size(); }
  std::uint64_t bytes() const { return bytes_; }
  void require_room_for(std::uint64_t bytes) const;
  // Of the files that the header names. No other is kept.
  std::uint64_t named_bytes() const;
  DiskClaim& disk() const { return disk_; }

  // Makes the uploaded files survive a loss of power.
  void sync() const;
  // A job folder inside the staging folder, on disk and ready to move. Its inputs are hard links to the uploaded files.
  // `typed` is the job before a saved concrete was filled in.
  JobFolder make_job_folder(std::size_t number, const v1::JobSpec& given, const v1::Validation& verdict,
                            const v1::JobSpec* typed = nullptr) const;
  void move(const JobFolder& made, const JobFolder& target) const;

 private:
  void begin_file(const std::string& name);
  const std::set<std::string>& kept_names() const;

  DiskRoom& room_;
  mutable DiskClaim disk_;
  JobFolder folder_;
  std::uint64_t max_bytes_;
  std::function<void()> confirm_;
  std::uint64_t bytes_ = 0;
  std::optional<v1::JobHeader> header_;
  std::set<std::string> names_;
  mutable std::optional<std::set<std::string>> kept_names_;
  std::string open_name_;
  std::optional<File> open_file_;
  std::atomic<bool> abandoned_ = false;
};

}  // namespace ldpm
