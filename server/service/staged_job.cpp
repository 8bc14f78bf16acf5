#include "server/service/staged_job.h"

#include <fcntl.h>
#include <fmt/core.h>

#include <cstdlib>
#include <system_error>

#include "ldpm/v1/service.pb.h"
#include "server/service/service_error.h"
#include "spec/uploads.h"

namespace ldpm {
namespace {

namespace fs = std::filesystem;
using enum ServiceError::Kind;

fs::path make_unique_folder(const fs::path& parent) {
  std::string name = parent / "upload-XXXXXX";
  if (::mkdtemp(name.data()) == nullptr) throw std::system_error(errno, std::generic_category(), "cannot make " + name);
  return name;
}

// Whether `name` is one of `names`, a folder of one, or inside one.
bool collides(const std::string& name, const std::set<std::string>& names) {
  for (fs::path path = name; !path.empty(); path = path.parent_path()) {
    if (names.contains(path)) return true;
  }
  const auto inner = names.lower_bound(name + "/");
  return inner != names.end() && inner->starts_with(name + "/");
}

}  // namespace

StagedJob::StagedJob(const fs::path& staging, std::uint64_t max_bytes)
    : folder_{make_unique_folder(staging)}, max_bytes_(max_bytes) {
  fs::create_directory(folder_.inputs());
}

StagedJob::~StagedJob() {
  std::error_code left_for_the_next_start;
  if (!folder_.root.empty()) fs::remove_all(folder_.root, left_for_the_next_start);
}

void StagedJob::add(const v1::JobUpload& part) {
  if (!header_ && part.has_header()) {
    header_ = std::make_unique<v1::JobHeader>(part.header());
  } else if (header_ && part.has_chunk()) {
    add_chunk(part.chunk());
  } else {
    throw ServiceError(kInvalid, "an upload is one header and then file chunks");
  }
}

const v1::JobHeader& StagedJob::header() const {
  if (!header_) throw ServiceError(kInvalid, "the upload is empty; its first message must hold the header");
  return *header_;
}

void StagedJob::add_chunk(const v1::FileChunk& chunk) {
  if (chunk.data().size() > kMaxChunkBytes) throw ServiceError(kOverLimit, "a file chunk may hold at most 1 MiB");
  bytes_ += chunk.data().size();
  if (bytes_ > max_bytes_) {
    throw ServiceError(kOverLimit, fmt::format("the job's files hold more than this server's limit of {} MiB; its "
                                               "admin can raise --max-upload-mib",
                                               max_bytes_ >> 20));
  }
  if (!open_file_ || chunk.name() != open_name_) begin_file(chunk.name());
  open_file_->write(chunk.data());
}

void StagedJob::begin_file(const std::string& name) {
  if (!is_safe_file_name(name)) {
    throw ServiceError(kInvalid,
                       fmt::format("\"{}\" cannot name a file; use a plain relative path without \"..\"", name));
  }
  if (collides(name, names_)) {
    throw ServiceError(kInvalid, fmt::format("\"{}\" clashes with an earlier file; send each file once, in one run of "
                                             "chunks",
                                             name));
  }
  if (names_.size() == kMaxFiles)
    throw ServiceError(kOverLimit, fmt::format("a job may have at most {} files", kMaxFiles));
  const fs::path path = folder_.inputs() / name;
  fs::create_directories(path.parent_path());
  open_file_.emplace(path, O_WRONLY | O_CREAT | O_EXCL);
  open_name_ = name;
  names_.insert(name);
}

void StagedJob::sync() const {
  for (const auto& entry : fs::recursive_directory_iterator(folder_.inputs())) File(entry.path(), O_RDONLY).sync();
  if (!names_.empty()) sync_folder(folder_.inputs());
}

void StagedJob::move_to(const JobFolder& target) {
  // A folder there has no record: a server died while it submitted a job, or the database was lost. It is set aside,
  // since in the second case it holds someone's results.
  if (fs::exists(target.root)) {
    fs::rename(target.root, target.root.string() + ".unlisted-" + folder_.root.filename().string());
  }
  fs::rename(folder_.root, target.root);
  folder_.root.clear();
  sync_folder(target.root.parent_path());
}

}  // namespace ldpm
