#include <fmt/core.h>

#include "common/text.h"
#include "server/gateway/routes/route.h"
#include "server/service/jobs/jobs.h"

namespace ldpm {

Response metrics_of(const Session& session) {
  const v1::ServerLoad load = Jobs(session).load();
  std::string text;
  const auto describe = [&](const char* name, const char* help) {
    text += fmt::format("# HELP ldpm_{0} {1}\n# TYPE ldpm_{0} gauge\n", name, help);
  };
  const auto add = [&](const char* name, const char* help, std::uint64_t value, const std::string& labels = "") {
    describe(name, help);
    text += fmt::format("ldpm_{}{} {}\n", name, labels, value);
  };
  add("build_info", "The server's version.", 1, fmt::format("{{version=\"{}\"}}", load.version()));
  add("cores", "The cores that jobs share.", load.cores());
  add("used_cores", "The cores that running jobs hold.", load.used_cores());
  add("memory_bytes", "The memory that jobs share.", load.memory_bytes());
  add("reserved_memory_bytes", "The memory that running jobs hold.", load.reserved_memory_bytes());
  add("disk_full", "1 while a full disk keeps jobs from being taken or started.", load.disk_full() ? 1 : 0);
  describe("jobs", "The stored jobs in each state.");
  for (int state = v1::Job::State_MIN + 1; state <= v1::Job::State_MAX; ++state) {
    text += fmt::format("ldpm_jobs{{state=\"{}\"}} {}\n", lower_case(v1::Job::State_Name(state)),
                        Jobs(session).count(state));
  }
  return {.content_type = "text/plain; version=0.0.4; charset=utf-8", .body = text};
}

}  // namespace ldpm
