#include "server/gateway/routes/fit_text.h"

#include <fmt/format.h>

#include <filesystem>
#include <map>
#include <string>

#include "common/text.h"
#include "server/service/uploads/validator.h"
#include "spec/job_files/fit_file.h"
#include "spec/problems.h"

namespace ldpm {

v1::FitSpec read_posted_fit(std::string_view toml, const StagedJob& upload) {
  const std::string file = "fit.toml";
  std::map<std::string, fs::path> first_paths;  // by the upload that each has led to
  const auto find = [&](const Upload& wanted) {
    const fs::path path = fs::path(wanted.name).lexically_normal();
    for (const std::string name : {path, path.filename()}) {
      if (!is_safe_file_name(name) || !fs::exists(upload.folder().inputs() / name)) continue;
      const fs::path& first = first_paths.emplace(name, path).first->second;
      if (first == path) return name;
      throw InputError::at_key(wanted.key, fmt::format("names {:.300}, but the uploaded {} already stands for {:.300}; "
                                                       "give the two files different names",
                                                       wanted.name, name, first.string()));
    }
    throw InputError::at_key(wanted.key,
                             fmt::format("names {:.300}, which was not uploaded; add that file", wanted.name));
  };
  const auto read_job_file = [&](const Upload& job) {
    const fs::path path = upload.folder().inputs() / find(job);
    if (!fs::is_regular_file(path) || fs::file_size(path) > kMaxTomlBytes)
      throw InputError::at_key(job.key, "must name a job file of at most 1 MiB");
    return parse_toml(decode_text(read_file(path), job.name), job.name);
  };
  v1::FitSpec spec;
  v1::Validation verdict;
  try {
    const TableReader reader = read_fit(parse_toml(decode_text(toml, file), file), {read_job_file, find}, spec);
    for (const TableReader::Fault& fault : reader.faults()) *verdict.add_problems() = fault.problem();
  } catch (const InputError& error) {
    *verdict.add_problems() = to_problem(error);
  }
  if (!verdict.problems().empty()) throw refusal(verdict, "");
  return spec;
}

}  // namespace ldpm
