#include "server/options.h"

#include <sched.h>
#include <sys/un.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <cstdlib>

#include "common/version.h"

namespace ldpm {
namespace {

unsigned usable_cores() {
  cpu_set_t cores;
  return ::sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

// Empty if the address is well formed.
std::string address_fault(const std::string& address) {
  constexpr std::string_view kUnix = "unix:";
  if (address.starts_with(kUnix)) {
    const std::size_t length = address.size() - kUnix.size();
    return length > 0 && length < sizeof(sockaddr_un::sun_path) ? "" : "a socket's path must have 1 to 107 bytes";
  }
  const std::size_t colon = address.rfind(':');
  if (colon != std::string::npos && colon > 0) {
    std::uint16_t port = 0;
    const char* end = address.data() + address.size();
    const auto [stop, error] = std::from_chars(address.data() + colon + 1, end, port);
    if (error == std::errc() && stop == end) return "";
  }
  return "must be HOST:PORT, such as 127.0.0.1:7411, or unix:PATH";
}

}  // namespace

ServerOptions parse_server_options(int argc, char** argv) {
  ServerOptions options;
  options.worker = std::filesystem::read_symlink("/proc/self/exe").parent_path() / "ldpm-worker";
  options.cores = usable_cores();

  CLI::App app("Queues and runs ldpm jobs for its clients.", "ldpm-server");
  app.set_version_flag("--version", std::string("ldpm-server ") + version());
  app.add_option("--data", options.data, "The folder for the queue, the jobs and admin.token")
      ->type_name("DIR")
      ->required();
  app.option_defaults()->always_capture_default();
  app.add_option("--listen", options.listen, "HOST:PORT or unix:PATH; port 0 takes any free one")
      ->type_name("ADDRESS")
      ->check(address_fault);
  app.add_option("--cores", options.cores, "The cores that the running jobs share")
      ->type_name("N")
      ->check(CLI::Range(1, 4096).description(""));
  app.add_option("--max-upload-mib", options.max_upload_mib, "The most that one job's files may hold")
      ->type_name("N")
      ->check(CLI::Range(1, 1 << 20).description(""));
  app.add_option("--check-seconds", options.check_seconds, "The longest that checking one job may take")
      ->type_name("S")
      ->check(CLI::Range(0.1, 3600.0).description(""));
  app.add_option("--worker", options.worker, "The program that checks and runs jobs")->type_name("FILE");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    std::exit(app.exit(error) == 0 ? 0 : 2);
  }
  options.worker = std::filesystem::absolute(options.worker);
  return options;
}

}  // namespace ldpm
