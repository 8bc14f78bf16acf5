#include "spec/job_files/job_file.h"

#include "common/text.h"
#include "spec/job_files/fit_file.h"
#include "spec/job_files/overrides.h"
#include "spec/job_files/study_plan.h"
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

TableReader read_job(const TomlValue& job, const UploadNamer& name_upload, v1::JobSpec& spec) {
  TableReader reader(job, spec);
  spec.set_preset(lower_case(trimmed(spec.preset())));
  rename_uploads(spec, [&](const Upload& upload) {
    try {
      return name_upload ? name_upload(upload) : upload.name;
    } catch (const InputError& error) {
      reader.report(to_problem(error));
      return upload.name;
    }
  });
  for (const v1::Problem& problem : check_schema(spec)) reader.report(problem);
  if (!reader.problems().empty()) throw BadJob(reader);
  return reader;
}

JobFile::JobFile(const std::filesystem::path& path, const std::vector<std::string>& overrides)
    : reader_(read_either(parse_job(path, overrides), path)) {}

JobFile::JobFile(const std::filesystem::path& path, const std::vector<std::string>& overrides, AsFit)
    : reader_(read_as_fit(parse_job(path, overrides), path)) {}

TableReader JobFile::read_either(TomlValue file, const std::filesystem::path& path) {
  return is_fit(file) ? read_as_fit(std::move(file), path) : read_job(file, uploads_beside(path), spec_);
}

TableReader JobFile::read_as_fit(TomlValue file, const std::filesystem::path& path) {
  refuse_job_as_fit(file, path);
  fit_.emplace();
  const auto read_job_file = [&](const Upload& job) { return read_toml_file(find_upload(job, path.parent_path())); };
  TableReader reader = read_fit(std::move(file), {read_job_file, uploads_beside(path)}, *fit_);
  if (!reader.problems().empty()) throw BadJob(reader);
  return reader;
}

JobFile::JobFile(const std::filesystem::path& path, const std::vector<std::string>& overrides,
                 const StudyOptions& study)
    : reader_(read_study(parse_job(path, overrides), study, uploads_beside(path))) {}

UploadNamer JobFile::uploads_beside(const std::filesystem::path& path) {
  return [this, folder = path.parent_path()](const Upload& upload) { return uploads_.add(upload, folder); };
}

TableReader JobFile::read_study(TomlValue job, const StudyOptions& options, const UploadNamer& name_upload) {
  study_ = plan_study(job, options, name_upload);
  return read_first_point(*study_, std::move(job), name_upload, spec_);
}

std::string JobFile::locate(const v1::Problem& problem) const {
  if (problem.file().empty()) return reader_.place_of(problem.field()).text + ": " + describe(problem);
  v1::Problem local = problem;
  local.set_file(uploads_.path_of(problem.file()));
  return describe(local);
}

}  // namespace ldpm
