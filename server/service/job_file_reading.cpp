#include "server/service/job_file_reading.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <string>

#include "common/garbled_text.h"
#include "common/input_error.h"
#include "common/text.h"
#include "spec/job_files/fit_file.h"
#include "spec/job_files/overrides.h"
#include "spec/job_files/study_plan.h"
#include "spec/problems.h"

namespace ldpm {
namespace {

constexpr int kMaxOverrides = 256;
constexpr std::size_t kMaxUploads = 1024;
// Every value keeps a copy of its file's name.
constexpr std::size_t kMaxFileNameBytes = 255;

// A long path is told apart by its end.
std::string name_of(const v1::TomlFile& file) {
  const std::string& name = file.name();
  if (name.size() <= kMaxFileNameBytes) return name.empty() ? "job.toml" : name;
  std::size_t start = name.size() - kMaxFileNameBytes;
  while ((name[start] & 0xC0) == 0x80) ++start;
  return "..." + name.substr(start);
}

TomlValue parse(const v1::TomlFile& file) {
  const std::string name = name_of(file);
  if (file.content().size() > kMaxTomlBytes)
    throw InputError::in_file(name, 0, "the file is larger than the limit of 1 MiB; check that it is the right one");
  return parse_toml(decode_text(file.content(), name), name);
}

std::string base_name(std::string path) {
  std::ranges::replace(path, '\\', '/');
  const std::filesystem::path normal = std::filesystem::path(path).lexically_normal();
  const std::string name = (normal.has_filename() ? normal : normal.parent_path()).filename();
  return is_safe_file_name(name) ? name : "upload";
}

void describe_file(const Upload& upload, v1::JobFileReading::NamedFile& file) {
  file.set_key(upload.key);
  file.set_path(upload.name);
  file.set_is_folder(upload.is_folder);
  file.mutable_suffixes()->Assign(upload.suffixes.begin(), upload.suffixes.end());
}

// JobFile's counterpart for text from another machine: it lists the files that JobFile would open.
class RemoteJobFile {
 public:
  RemoteJobFile(const v1::ReadJobFileRequest& request, v1::JobFileReading& reading)
      : request_(request), reading_(reading) {}

  // Throws BadJob or InputError.
  void read() {
    TomlValue file = parse(request_.file());
    if (request_.overrides_size() > kMaxOverrides)
      throw InputError::at_key("--set", fmt::format("may be given at most {} times", kMaxOverrides));
    for (const std::string& assignment : request_.overrides()) apply_override(assignment, file);
    if (request_.has_study()) return read_as_study(std::move(file));
    if (request_.as_fit() || is_fit(file)) return read_as_fit(std::move(file));
    note_places(read_job(file, namer(), *reading_.mutable_header()->mutable_spec()));
  }

 private:
  void read_as_study(TomlValue job) {
    const v1::ReadJobFileRequest::Study& study = request_.study();
    StudyOptions options{.name = study.name(),
                         .sweeps = {study.sweeps().begin(), study.sweeps().end()},
                         .runs = study.runs(),
                         .is_prediction = study.is_prediction()};
    if (study.has_seeds()) options.seeds = study.seeds();
    if (study.has_table()) options.table = {name_of(study.table()), study.table().content()};
    const v1::StudyPlan& plan = *reading_.mutable_header()->mutable_study() = plan_study(job, options, namer());
    v1::JobSpec first;
    note_places(read_first_point(plan, std::move(job), namer(), first));
  }

  void read_as_fit(TomlValue file) {
    refuse_job_as_fit(file, name_of(request_.file()));
    const FitSources sources{[this](const Upload& job) { return job_of_fit(job); }, namer()};
    const TableReader reader = read_fit(std::move(file), sources, *reading_.mutable_header()->mutable_fit());
    note_places(reader);
    // Without its jobs, a fit has faults that mean nothing.
    if (!reading_.missing_jobs().empty()) return reading_.clear_header();
    if (!reader.problems().empty()) throw BadJob(reader);
  }

  TomlValue job_of_fit(const Upload& job) {
    const auto sent = request_.jobs().find(job.name);
    if (sent != request_.jobs().end()) return parse(sent->second);
    describe_file(job, *reading_.add_missing_jobs());
    return {};
  }

  UploadNamer namer() {
    return [this](const Upload& upload) { return name_upload(upload); };
  }

  // The base name, numbered if another upload has that.
  std::string name_upload(const Upload& upload) {
    const std::pair source(upload.name, upload.is_folder);
    if (const auto known = upload_names_.find(source); known != upload_names_.end()) return known->second;
    if (upload_names_.size() == kMaxUploads)
      throw InputError::at_key(upload.key, fmt::format("names a file beyond the limit of {}; use fewer", kMaxUploads));
    const std::string base = base_name(upload.name);
    std::string name = base;
    for (int copy = 2; !taken_names_.insert(name).second; ++copy) name = fmt::format("{}-{}", copy, base);
    v1::JobFileReading::NamedFile& file = *reading_.add_uploads();
    describe_file(upload, file);
    file.set_upload_name(name);
    return upload_names_[source] = name;
  }

  void note_places(const TableReader& reader) {
    for (const auto& [key, place] : reader.places()) (*reading_.mutable_places())[key] = place.text;
  }

  const v1::ReadJobFileRequest& request_;
  v1::JobFileReading& reading_;
  std::map<std::pair<std::string, bool>, std::string> upload_names_;
  std::set<std::string> taken_names_;
};

void add_fault(const TableReader::Fault& fault, v1::JobFileReading& reading) {
  v1::JobFileReading::Fault& added = *reading.add_faults();
  added.set_key(fault.key);
  added.set_place(fault.place.text);
  added.set_text(describe(fault.problem()));
  reading.clear_header();
}

}  // namespace

v1::JobFileReading read_job_file(const v1::ReadJobFileRequest& request) {
  v1::JobFileReading reading;
  try {
    if (request.file().content().size() <= kMaxTomlBytes) {
      if (const auto warning = garbled_text_warning(request.file().content(), name_of(request.file())))
        reading.add_warnings(*warning);
    }
    RemoteJobFile(request, reading).read();
    // The check of the job itself warns of a garbled name.
    if (looks_garbled(reading.header().spec().name())) reading.clear_warnings();
  } catch (const BadJob& error) {
    for (const TableReader::Fault& fault : error.faults) add_fault(fault, reading);
  } catch (const InputError& error) {
    const std::string place = error.line > 0 ? fmt::format("{}:{}", error.file, error.line) : error.file;
    add_fault({{place}, error.key, error.message}, reading);
  }
  return reading;
}

}  // namespace ldpm
