#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "ldpm/v1/fit.pb.h"
#include "ldpm/v1/study.pb.h"
#include "spec/job_files/local_files.h"
#include "spec/job_files/table_reader.h"

namespace ldpm {

struct StudyOptions;

// Everything that is wrong with a job, a line for each problem.
class BadJob : public std::runtime_error {
 public:
  explicit BadJob(std::vector<std::string> lines) : std::runtime_error(lines.at(0)), lines(std::move(lines)) {}
  explicit BadJob(const TableReader& reader) : BadJob(reader.problems()) { faults = reader.faults(); }

  std::vector<std::string> lines;
  // The same in parts, if a reader found them.
  std::vector<TableReader::Fault> faults;
};

// Gives the name under which a file that the job names is uploaded, or throws InputError.
using UploadNamer = std::function<std::string(const Upload&)>;

// Fills `spec` and checks it against the schema. The reader knows where each key stood. Throws BadJob.
TableReader read_job(const TomlValue& job, const UploadNamer& name_upload, v1::JobSpec& spec);

// A job file or a fit file that meets the schema, ready to upload.
class JobFile {
 public:
  // `overrides` are the arguments of --set. Throws BadJob, or InputError if the text cannot be parsed at all.
  explicit JobFile(const std::filesystem::path& path, const std::vector<std::string>& overrides = {});
  // Plans a study of the job. spec() is then its first point.
  JobFile(const std::filesystem::path& path, const std::vector<std::string>& overrides, const StudyOptions& study);

  // Reads a fit, whatever the file looks like.
  struct AsFit {};
  JobFile(const std::filesystem::path& path, const std::vector<std::string>& overrides, AsFit);

  // Null unless it is a fit. spec() is then empty.
  const v1::FitSpec* fit() const { return fit_ ? &*fit_ : nullptr; }
  // Null unless it is a study.
  const v1::StudyPlan* study() const { return study_ ? &*study_ : nullptr; }

  const v1::JobSpec& spec() const { return spec_; }
  const LocalFiles& uploads() const { return uploads_; }

  // A problem that the server found, as a line that points into the user's own files.
  std::string locate(const v1::Problem& problem) const;

 private:
  UploadNamer uploads_beside(const std::filesystem::path& path);
  TableReader read_either(TomlValue file, const std::filesystem::path& path);
  TableReader read_as_fit(TomlValue file, const std::filesystem::path& path);
  TableReader read_study(TomlValue job, const StudyOptions& options, const UploadNamer& name_upload);

  LocalFiles uploads_;
  v1::JobSpec spec_;
  std::optional<v1::StudyPlan> study_;
  std::optional<v1::FitSpec> fit_;
  TableReader reader_;
};

}  // namespace ldpm
