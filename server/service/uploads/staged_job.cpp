#include "server/service/uploads/staged_job.h"

#include <fcntl.h>
#include <fmt/core.h>

#include <cstdlib>
#include <system_error>

#include "server/base/service_error.h"
#include "server/runner/job_files.h"
#include "spec/uploads.h"

namespace ldpm {
namespace {

fs::path make_unique_folder(const fs::path& parent) {
  std::string name = parent / "upload-XXXXXX";
  if (::mkdtemp(name.data()) == nullptr) throw std::system_error(errno, std::generic_category(), "cannot make " + name);
  return name;
}

void link_or_copy(const fs::path& from, const fs::path& to) {
  fs::create_directories(to.parent_path());
  std::error_code no_links_here;
  fs::create_hard_link(from, to, no_links_here);
  if (no_links_here && fs::copy_file(from, to)) File(to, O_RDONLY).sync();
}

// Whether `name` is one of `names`, a folder of one, or inside one.
bool collides(const std::string& name, const std::set<std::string>& names) {
  for (fs::path path = name; !path.empty(); path = path.parent_path()) {
    if (names.contains(path)) return true;
  }
  const auto inner = names.lower_bound(name + "/");
  return inner != names.end() && inner->starts_with(name + "/");
}

// Those of the `uploaded` files that the header's job, study or fit names, or that lie in a folder that it names.
std::set<std::string> named_files(const v1::JobHeader& header, const std::set<std::string>& uploaded) {
  std::set<std::string> named;
  if (uploaded.empty()) return named;
  v1::JobHeader copy = header;
  rename_uploads(copy, [&](const Upload& upload) {
    if (uploaded.contains(upload.name)) named.insert(upload.name);
    if (!upload.is_folder) return upload.name;
    const std::string folder = upload.name + "/";
    for (auto file = uploaded.lower_bound(folder); file != uploaded.end() && file->starts_with(folder); ++file) {
      if (upload.wants(*file)) named.insert(*file);
    }
    return upload.name;
  });
  return named;
}

}  // namespace

StagedJob::StagedJob(const DataFolder& data, std::uint64_t max_bytes, std::function<void()> confirm)
    : room_(data.room()),
      folder_{make_unique_folder(data.staging())},
      max_bytes_(max_bytes),
      confirm_(std::move(confirm)) {
  fs::create_directory(folder_.inputs());
}

StagedJob::~StagedJob() {
  std::error_code left_for_the_next_start;
  fs::remove_all(folder_.root, left_for_the_next_start);
}

void StagedJob::add(const v1::JobUpload& part) {
  if (!header_ && part.has_header()) {
    header_ = part.header();
  } else if (header_ && part.has_chunk()) {
    add_chunk(part.chunk());
  } else {
    throw ServiceError(kInvalid, "an upload is one header and then file chunks");
  }
}

void StagedJob::confirm() const {
  if (abandoned_) throw ServiceError(kAbandoned, "the call was cancelled");
  confirm_();
}

const v1::JobHeader& StagedJob::header() const {
  if (!header_) throw ServiceError(kInvalid, "the upload is empty; its first message must hold the header");
  return *header_;
}

void StagedJob::require_room_for(std::uint64_t bytes) const {
  if (bytes <= max_bytes_) return;
  throw ServiceError(kOverLimit, fmt::format("the job's files hold more than this server's limit of {} MiB; its "
                                             "admin can raise --max-upload-mib",
                                             max_bytes_ >> 20));
}

void StagedJob::add_chunk(const v1::FileChunk& chunk) {
  if (chunk.data().size() > kMaxChunkBytes) throw ServiceError(kOverLimit, "a file chunk may hold at most 1 MiB");
  bytes_ += chunk.data().size();
  require_room_for(bytes_);
  if (!open_file_ || chunk.name() != open_name_) begin_file(chunk.name());
  room_.require_room(chunk.data().size());
  disk_.add_upload(chunk.data().size());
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

void StagedJob::link_inputs_of(const JobFolder& job) {
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(job.inputs())) {
    if (!entry.is_regular_file()) continue;
    const std::string& name = *names_.insert(entry.path().lexically_relative(job.inputs())).first;
    link_or_copy(entry.path(), folder_.inputs() / name);
  }
}

const std::set<std::string>& StagedJob::kept_names() const {
  if (!kept_names_) kept_names_ = header_ ? named_files(*header_, names_) : names_;
  return *kept_names_;
}

std::uint64_t StagedJob::named_bytes() const {
  std::uint64_t bytes = 0;
  for (const std::string& name : kept_names()) bytes += fs::file_size(folder_.inputs() / name);
  return bytes;
}

void StagedJob::sync() const {
  for (const std::string& name : kept_names()) File(folder_.inputs() / name, O_RDONLY).sync();
}

JobFolder StagedJob::make_job_folder(std::size_t number, const v1::JobSpec& given, const v1::Validation& verdict,
                                     const v1::JobSpec* typed) const {
  room_.require_room();
  JobFolder made{folder_.root / std::to_string(number)};
  fs::create_directories(made.inputs());
  std::set<fs::path> folders;
  for (const fs::path name : kept_names()) {
    link_or_copy(folder_.inputs() / name, made.inputs() / name);
    for (fs::path part = name; !part.empty(); part = part.parent_path()) folders.insert(part.parent_path());
  }
  for (const fs::path& folder : folders) sync_folder(made.inputs() / folder);
  // It goes to the first job after a check; a study's other seeds need other meshes.
  std::error_code none_saved;
  fs::rename(folder_.mesh(), made.mesh(), none_saved);
  v1::WorkOrder order = order_for(verdict.resolved());
  *order.mutable_given() = given;
  if (typed != nullptr && typed->preset() != given.preset()) *order.mutable_typed() = *typed;
  replace_file(made.order(), order.SerializeAsString(), Durability::kSurvivesPowerLoss);
  return made;
}

void StagedJob::move(const JobFolder& made, const JobFolder& target) const {
  // A folder there has no record: a server died while it submitted a job, or the database was lost. It is set aside,
  // since in the second case it holds someone's results.
  if (fs::exists(target.root)) {
    fs::rename(target.root, target.root.string() + ".unlisted-" + folder_.root.filename().string());
  }
  fs::rename(made.root, target.root);
}

}  // namespace ldpm
