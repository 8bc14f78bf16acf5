#include "spec/job_file.h"

#include "common/text.h"
#include "ldpm/v1/report.pb.h"
#include "spec/overrides.h"
#include "spec/problems.h"
#include "spec/schema_check.h"

namespace ldpm {
namespace {

TomlValue parse_job(const std::filesystem::path& path, const std::vector<std::string>& overrides) {
  TomlValue job = read_toml_file(path);
  for (const std::string& assignment : overrides) apply_override(assignment, job);
  return job;
}

}  // namespace

JobFile::JobFile(const std::filesystem::path& path, const std::vector<std::string>& overrides)
    : spec_(std::make_unique<v1::JobSpec>()), reader_(parse_job(path, overrides), *spec_) {
  spec_->set_preset(lower_case(trimmed(spec_->preset())));
  rename_uploads(*spec_, [&](const Upload& upload) {
    try {
      return uploads_.add(upload, path.parent_path());
    } catch (const InputError& error) {
      reader_.report(to_problem(error));
      return upload.name;
    }
  });
  for (const v1::Problem& problem : check_schema(*spec_)) reader_.report(problem);
  if (!reader_.problems().empty()) throw BadJob(reader_.problems());
}

JobFile::~JobFile() = default;

std::string JobFile::locate(const v1::Problem& problem) const {
  if (problem.file().empty()) return reader_.place_of(problem.field()) + ": " + describe(problem);
  v1::Problem local = problem;
  local.set_file(uploads_.path_of(problem.file()));
  return describe(local);
}

}  // namespace ldpm
