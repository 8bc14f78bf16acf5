#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "spec/job_files/job_file.h"
#include "spec/job_files/sampling.h"
#include "spec/job_files/study_table.h"

// Expands a job into a study. Nothing here touches a file. Faults in the options throw InputError, and those in a job
// throw BadJob.
namespace ldpm {

inline constexpr std::size_t kMaxStudyJobs = 1000;

// "1-10,15"
std::vector<std::uint32_t> parse_seeds(std::string_view text);

struct Sweep {
  std::string key;
  std::vector<std::string> values;
  std::optional<Distribution> distribution;  // in place of the values
};

// "key=a,b,c". A comma inside brackets, braces or quotes belongs to its value. Or "key=normal(a, b)".
Sweep parse_sweep(std::string_view text);

// As the user typed them.
struct StudyOptions {
  std::string name;
  std::optional<std::string> seeds;
  std::vector<std::string> sweeps;  // They form a grid, in which the last changes fastest.
  std::optional<TableFile> table;   // in place of sweeps
  unsigned runs = 0;                // of a prediction, or of sweeps that are distributions; 0 for the usual number
  bool is_prediction = false;

  bool asks_for_study() const { return seeds || !sweeps.empty() || table || runs > 0 || is_prediction; }
};

v1::StudyPlan plan_study(const TomlValue& job, const StudyOptions& options, const UploadNamer& name_upload = {});

// Reads the first point of the `plan` of `job` again, for a reader that knows where each key stood.
TableReader read_first_point(const v1::StudyPlan& plan, TomlValue job, const UploadNamer& name_upload,
                             v1::JobSpec& spec);

// `file` only names the text in messages. Uploads keep the names that the job gives them.
v1::StudyPlan plan_study(std::string_view toml, const std::string& file, const StudyOptions& options);

}  // namespace ldpm
