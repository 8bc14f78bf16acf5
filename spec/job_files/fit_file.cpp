#include "spec/job_files/fit_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/text.h"
#include "spec/problems.h"
#include "spec/schema_check.h"

namespace ldpm {
namespace {

constexpr std::size_t kMostJobs = 100;
// Of all the jobs together, since each test may name the same large file. No more numbers fit in one gRPC message.
constexpr std::size_t kMostValues = 600'000;

// A long text counts as the numbers that would take its room.
std::size_t count_values(const TomlValue& value) {
  std::size_t count = 1 + value.text.size() / sizeof(double);
  for (const TomlValue& item : value.items) count += count_values(item);
  return count;
}

// Returns the folder of each job file, by the key of the job.
std::map<std::string, std::filesystem::path> splice_jobs(TomlValue& fit, const FitSources& sources,
                                                         std::vector<v1::Problem>& problems) {
  std::map<std::string, std::filesystem::path> folders;
  std::size_t values = 0;
  for (TomlValue& tests : fit.items) {
    if (normal_key(tests.key) != "tests") continue;
    for (std::size_t i = 0; i < std::min(tests.items.size(), kMostJobs); ++i) {
      for (TomlValue& job : tests.items[i].items) {
        if (normal_key(job.key) != "job" || job.kind != TomlValue::Kind::kText) continue;
        const Upload file{fmt::format("tests[{}].job", i), std::exchange(job.text, "")};
        job.kind = TomlValue::Kind::kTable;
        try {
          job.items = sources.read_job(file).items;
        } catch (const InputError& error) {
          if (error.key.empty()) throw;
          problems.push_back(to_problem(error));
        }
        values += count_values(job);
        if (values > kMostValues) {
          throw InputError::at_key(
              file.key,
              fmt::format("brings the fit's jobs to over {} values, the limit; use fewer tests or smaller jobs",
                          kMostValues));
        }
        std::string name = file.name;
        std::ranges::replace(name, '\\', '/');
        folders[file.key] = std::filesystem::path(name).parent_path();
      }
    }
  }
  return folders;
}

}  // namespace

bool is_fit(const TomlValue& file) {
  const auto has = [&](std::string_view key) {
    return std::ranges::any_of(file.items, [&](const TomlValue& item) { return normal_key(item.key) == key; });
  };
  return (has("tests") || has("datasheet")) && !has("specimen");
}

void refuse_job_as_fit(const TomlValue& file, const std::string& name) {
  if (std::ranges::any_of(file.items, [](const TomlValue& item) { return normal_key(item.key) == "specimen"; }))
    throw InputError::in_file(name, 0, "is a job, and not a fit; name it in the [[tests]] of a fit file");
}

TableReader read_fit(TomlValue fit, const FitSources& sources, v1::FitSpec& spec) {
  std::vector<v1::Problem> problems;
  const auto folders = splice_jobs(fit, sources, problems);
  TableReader reader(fit, spec);
  spec.set_preset(lower_case(trimmed(spec.preset())));
  rename_uploads(spec, [&](Upload upload) {
    const auto folder = folders.find(upload.key.substr(0, upload.key.find(".job.")) + ".job");
    if (folder != folders.end()) upload.name = folder->second / upload.name;
    try {
      return sources.name_upload(upload);
    } catch (const InputError& error) {
      problems.push_back(to_problem(error));
      return upload.name;
    }
  });
  for (const v1::Problem& problem : problems) reader.report(problem);
  for (const v1::Problem& problem : check_schema(spec)) reader.report(problem);
  return reader;
}

}  // namespace ldpm
