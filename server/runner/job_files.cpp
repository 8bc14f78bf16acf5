#include "server/runner/job_files.h"

#include <algorithm>
#include <fstream>

#include "common/input_error.h"
#include "common/text.h"

namespace ldpm {

v1::JobLog read_log(const std::filesystem::path& log, std::streamoff max_bytes) {
  std::ifstream file(log, std::ios::binary | std::ios::ate);
  const std::streamoff start = std::max<std::streamoff>(0, file.tellg() - max_bytes);
  std::string tail(max_bytes, '\0');
  tail.resize(file.seekg(start).read(tail.data(), max_bytes).gcount());
  if (start > 0) tail.erase(0, tail.find('\n') + 1);
  std::erase_if(tail, [](unsigned char byte) { return byte < ' ' && byte != '\n' && byte != '\t'; });
  v1::JobLog answer;
  answer.set_truncated(start > 0);
  try {
    answer.set_text(decode_text(tail, ""));  // A proto string must be UTF-8.
  } catch (const InputError&) {
    answer.set_truncated(true);
  }
  return answer;
}

v1::WorkOrder order_for(const v1::JobSpec& spec) {
  v1::WorkOrder order;
  order.set_format_version(JobFolder::kFormatVersion);
  *order.mutable_spec() = spec;
  return order;
}

template <class Message>
static Message read_or_blank(const std::filesystem::path& path) {
  Message message;
  std::ifstream file(path, std::ios::binary);
  return file && message.ParseFromIstream(&file) ? message : Message();
}

v1::WorkOrder read_order(const JobFolder& folder) { return read_or_blank<v1::WorkOrder>(folder.order()); }
v1::WorkerStatus read_status(const JobFolder& folder) { return read_or_blank<v1::WorkerStatus>(folder.status()); }

void apply_status(const v1::WorkerStatus& status, v1::Job& job) {
  if (status.has_progress()) *job.mutable_progress() = status.progress();
  for (const std::string& warning : status.warnings()) {
    if (std::count(job.warnings().begin(), job.warnings().end(), warning) == 0) job.add_warnings(warning);
  }
}

std::string describe_crash(const std::string& ending, const std::filesystem::path& log) {
  constexpr std::streamoff kQuotedLogBytes = 800;
  const std::string tail(trimmed(read_log(log, kQuotedLogBytes).text()));
  return "the worker " + ending + (tail.empty() ? "" : "; its log ends:\n" + tail);
}

}  // namespace ldpm
