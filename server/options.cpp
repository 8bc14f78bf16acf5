#include "server/options.h"

#include <fmt/core.h>
#include <sys/un.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <cstdlib>

#include "common/text.h"
#include "common/version.h"
#include "server/machine.h"

namespace ldpm {
namespace {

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

template <class Number>
void add_number(CLI::App& app, const char* flag, Number& number, const char* help, double least, double most) {
  const auto fault = [=](const std::string& text) {
    const std::optional<double> value = parse_number(text);
    return value && *value >= least && *value <= most ? "" : fmt::format("must be a number from {} to {}", least, most);
  };
  app.add_option(flag, number, help)->type_name("N")->check(fault);
}

void add_network_options(CLI::App& app, ServerOptions& options) {
  app.add_option("--listen", options.listen, "HOST:PORT or unix:PATH; port 0 takes any free one")
      ->type_name("ADDRESS")
      ->check(address_fault);
  app.add_option("--http", options.http, "Also serve the web client and the HTTP API, on HOST:PORT")
      ->type_name("ADDRESS")
      ->check([](const std::string& address) {
        const bool is_good = !address.starts_with("unix:") && address_fault(address).empty();
        return is_good ? "" : "must be HOST:PORT, such as 127.0.0.1:7412";
      });
  CLI::Option* certificate =
      app.add_option("--tls-cert", options.tls_certificate, "The server's certificate chain, as PEM")
          ->type_name("FILE");
  certificate->needs(
      app.add_option("--tls-key", options.tls_key, "Its private key, as PEM")->type_name("FILE")->needs(certificate));
  app.add_flag("--allow-insecure", options.allow_insecure, "Listen beyond loopback even without TLS");
}

void require_privacy(const char* flag, const std::string& address, const ServerOptions& options) {
  if (!options.tls_key.empty() || options.allow_insecure || is_local_address(address)) return;
  throw CLI::ValidationError(flag, "other machines could reach " + address +
                                       " and read tokens on their way; give --tls-cert and --tls-key, or "
                                       "--allow-insecure");
}

void add_job_options(CLI::App& app, ServerOptions& options) {
  add_number(app, "--cores", options.cores, "The cores that the running jobs share", 1, 4096);
  add_number(app, "--memory-mib", options.memory_mib, "The memory that the running jobs share", 1, 1e9);
  add_number(app, "--checkpoint-seconds", options.checkpoint_seconds,
             "The time between checkpoints; chosen if left out", 0.001, 1e9);
  add_number(app, "--max-tries", options.max_tries, "A job fails once this many workers die without progress", 1, 1e6);
  add_number(app, "--time-limit-seconds", options.time_limit_seconds, "The longest that a job may run", 0.001, 1e9);
  add_number(app, "--expire-days", options.expire_days, "Delete jobs this long after they end", 1e-6, 1e6);
  add_number(app, "--max-queued", options.max_queued, "The most jobs that one user may have queued", 1, 1e9);
  add_number(app, "--max-upload-mib", options.max_upload_mib, "The most that one job's files may hold", 1, 1 << 20);
  add_number(app, "--max-particles", options.max_particles, "The most particles that one job may have", 1, 1e12);
  add_number(app, "--max-calls-per-second", options.max_calls_per_second,
             "The average rate of calls allowed to one user", 0.1, 1e9);
  add_number(app, "--check-seconds", options.check_seconds, "The longest that checking one job may take", 0.1, 3600);
  app.add_option("--worker", options.worker, "The program that checks and runs jobs")->type_name("FILE");
}

void add_backup_commands(CLI::App& app, ServerOptions& options) {
  CLI::App* backup = app.add_subcommand("backup", "Copy a data folder, even while its server runs");
  backup->add_option("--data", options.data, "The data folder")->type_name("DIR")->required();
  backup->add_option("--to", options.backup, "A new folder for the backup")->type_name("DIR")->required();
  backup->callback([&] { options.command = ServerOptions::Command::kBackUp; });
  CLI::App* restore = app.add_subcommand("restore", "Make a data folder from a backup");
  restore->add_option("--from", options.backup, "The backup")->type_name("DIR")->required();
  restore->add_option("--data", options.data, "The new data folder")->type_name("DIR")->required();
  restore->callback([&] { options.command = ServerOptions::Command::kRestore; });
  app.require_subcommand(0, 1);
}

}  // namespace

ServerOptions parse_server_options(int argc, char** argv) {
  ServerOptions options;
  options.worker = std::filesystem::read_symlink("/proc/self/exe").parent_path() / "ldpm-worker";
  options.cores = usable_cores();
  options.memory_mib = (usable_memory_bytes() >> 20) * 9 / 10;

  CLI::App app("Queues and runs ldpm jobs for its clients.", "ldpm-server");
  app.set_version_flag("--version", std::string("ldpm-server ") + version());
  app.add_option("--data", options.data, "The folder for the queue, the jobs and admin.token (required)")
      ->type_name("DIR");
  add_backup_commands(app, options);
  app.option_defaults()->always_capture_default();
  add_network_options(app, options);
  add_job_options(app, options);
  app.add_option("--log-format", options.log_format, "How the log on standard error is written")
      ->check(CLI::IsMember({"text", "json"}));
  try {
    app.parse(argc, argv);
    if (options.data.empty()) throw CLI::RequiredError("--data");
    require_privacy("--listen", options.listen, options);
    if (!options.http.empty()) require_privacy("--http", options.http, options);
  } catch (const CLI::ParseError& error) {
    std::exit(app.exit(error) == 0 ? 0 : 2);
  }
  options.worker = std::filesystem::absolute(options.worker);
  return options;
}

}  // namespace ldpm
