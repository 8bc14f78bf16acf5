#include "server/service/feeds/download.h"

#include <fmt/core.h>

#include "server/base/service_error.h"
#include "server/service/jobs/jobs.h"

namespace ldpm {
namespace {

using FilesByName = std::map<std::string, fs::path>;

constexpr std::size_t kChunkBytes = 256 << 10;

FilesByName files_in(const fs::path& folder, const std::string& prefix) {
  FilesByName files;
  if (!fs::exists(folder)) return files;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (fs::is_regular_file(entry.symlink_status())) {
      files.emplace(prefix + entry.path().lexically_relative(folder).string(), entry.path());
    }
  }
  return files;
}

}  // namespace

Download::Download(Session session, const v1::DownloadResultsRequest& request, const JobFolder& folder)
    : session_(std::move(session)), job_id_(request.id()), files_(files_in(folder.results(), "")) {
  std::erase_if(files_, [](const auto& file) { return file.first.ends_with(".part"); });
  files_.merge(files_in(folder.inputs(), "inputs/"));
  if (request.names().empty()) return;

  // A requested name is only ever looked up, never made into a path, so it cannot leave the folder.
  FilesByName wanted;
  for (const std::string& name : request.names()) {
    const auto file = files_.find(name);
    if (file == files_.end()) {
      throw ServiceError(kNotFound, fmt::format("job {} has no file \"{}\"", request.id(), name));
    }
    wanted.insert(*file);
  }
  files_ = std::move(wanted);
}

std::map<std::string, std::uint64_t> Download::sizes() const {
  std::map<std::string, std::uint64_t> sizes;
  for (const auto& [name, path] : files_) {
    std::error_code gone;
    if (const std::uint64_t size = fs::file_size(path, gone); !gone) sizes[name] = size;
  }
  return sizes;
}

FeedStep Download::next(v1::FileChunk& chunk) {
  session_.confirm();
  Jobs(session_).find(job_id_);  // It may no longer be shared.
  if (files_.empty()) return FeedStep::kEnd;
  const auto& [name, path] = *files_.begin();
  if (!open_file_.is_open()) open_file_.open(path, std::ios::binary);

  std::string& data = *chunk.mutable_data();
  data.resize(kChunkBytes);
  open_file_.read(data.data(), kChunkBytes);
  if (!open_file_.is_open() || open_file_.bad()) throw std::runtime_error("cannot read " + path.string());
  data.resize(open_file_.gcount());
  chunk.set_name(name);
  if (open_file_.peek() == std::ifstream::traits_type::eof()) {
    open_file_.close();
    files_.erase(files_.begin());
  }
  return FeedStep::kMessage;
}

}  // namespace ldpm
