#include "common/input_error.h"
#include "ldpm/v1/job.pb.h"
#include "spec/job_files/job_file.h"
#include "spec/toml_writer.h"
#include "spec/uploads.h"
#include "tests/fuzz/fuzz_target.h"

// A job file, and after "\n--set " an override. What is accepted must survive being written and read again.
void ldpm::fuzz(std::string_view bytes) {
  constexpr std::string_view kMark = "\n--set ";
  const std::size_t mark = bytes.find(kMark);
  std::vector<std::string> overrides;
  if (mark != std::string_view::npos) overrides.emplace_back(bytes.substr(mark + kMark.size()));
  std::string written;
  try {
    const JobFile job(scratch_file("job.toml", bytes.substr(0, mark)), overrides);
    if (!uploads_of(job.spec()).empty()) return;
    written = to_toml(job.spec(), "");
  } catch (const BadJob&) {
    return;
  }
  try {
    require(to_toml(JobFile(scratch_file("again.toml", written)).spec(), "") == written);
  } catch (const InputError&) {
    require(false);
  }
}
