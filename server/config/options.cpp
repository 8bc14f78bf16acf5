#include "server/config/options.h"

#include <fmt/core.h>
#include <sys/un.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <cstdlib>

#include "common/input_error.h"
#include "common/text.h"
#include "common/version.h"
#include "server/base/machine.h"
#include "server/config/settings.h"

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
  app.add_option("--tls-cert", options.tls_certificate, "The server's certificate chain, as PEM")->type_name("FILE");
  app.add_option("--tls-key", options.tls_key, "Its private key, as PEM")->type_name("FILE");
  app.add_flag("--allow-insecure", options.allow_insecure, "Listen beyond loopback even without TLS");
  add_number(app, "--heartbeat-seconds", options.heartbeat_seconds, "The longest that a watch stays silent", 0.05, 300);
}

void require_privacy(const char* flag, const std::string& address, const ServerOptions& options) {
  if (!options.tls_key.empty() || options.allow_insecure || is_local_address(address)) return;
  throw CLI::ValidationError(flag, "other machines could reach " + address +
                                       " and read tokens on their way; give --tls-cert and --tls-key, or "
                                       "--allow-insecure");
}

void add_job_options(CLI::App& app, ServerOptions& options) {
  add_number(app, "--cores", options.cores, "The cores that the running jobs share", 1, 4096);
  add_number(app, "--max-job-cores", options.max_job_cores, "The most cores that one job gets", 1, 4096);
  add_number(app, "--memory-mib", options.memory_mib, "The memory that the running jobs share", 1, 1e9);
  add_number(app, "--checkpoint-seconds", options.checkpoint_seconds,
             "The time between checkpoints; chosen if left out", 0.001, 1e9);
  add_number(app, "--max-tries", options.max_tries, "A job fails once this many workers die without progress", 1, 1e6);
  add_number(app, "--time-limit-seconds", options.time_limit_seconds, "The longest that a job may run", 0.001, 1e9);
  add_number(app, "--expire-days", options.expire_days, "Delete jobs this long after they end", 1e-6, 1e6);
  add_number(app, "--max-queued", options.max_queued, "The most jobs that one user may have queued", 1, 1e9);
  add_number(app, "--max-upload-mib", options.max_upload_mib, "The most that one job's files may hold", 1, 1 << 20);
  add_number(app, "--max-job-disk-mib", options.max_job_disk_mib,
             "The most disk that one job may take; its user's limit if left out", 1, 1e12);
  add_number(app, "--max-user-disk-mib", options.max_user_disk_mib,
             "The most disk that one user's jobs may take; if left out, 2/3 of what they take and what is free", 1,
             1e12);
  add_number(app, "--max-particles", options.max_particles, "The most particles that one job may have", 1, 1e12);
  add_number(app, "--max-calls-per-second", options.max_calls_per_second,
             "The average rate of calls allowed to one user", 0.1, 1e9);
  add_number(app, "--check-seconds", options.check_seconds, "The longest that checking one job may take", 0.1, 3600);
  app.add_option("--worker", options.worker, "The program that checks and runs jobs")->type_name("FILE");
  app.add_option("--runner", options.runner, "Where jobs run")
      ->transform(CLI::IsMember({"local", "slurm"}, CLI::ignore_case));
  app.add_option("--slurm-option", options.slurm_options, "Passed to sbatch, as in --slurm-option=--partition=short")
      ->type_name("FLAG")
      ->allow_extra_args(false)
      ->take_all();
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

// Flags outrank the environment, which outranks the file.
void apply_settings(CLI::App& app, std::filesystem::path file, bool reads_environment) {
  std::vector<std::string> flags;
  for (const CLI::Option* option : app.get_options()) {
    if (option->get_configurable()) flags.push_back(option->get_lnames().front());
  }
  const std::vector<Setting> named = settings_in_environment(std::array{std::string("config")});
  if (file.empty() && reads_environment && !named.empty()) file = named.front().value;
  for (const std::vector<Setting>& source :
       {reads_environment ? settings_in_environment(flags) : std::vector<Setting>(),
        file.empty() ? std::vector<Setting>() : settings_in_file(file, flags)}) {
    std::map<CLI::Option*, std::string> places;
    for (const Setting& setting : source) {
      CLI::Option* option = app.get_option("--" + setting.flag);
      if (option->count() > 0 && !places.contains(option)) continue;
      places[option->add_result(setting.value)] = setting.place;
    }
    for (const auto& [option, place] : places) {
      try {
        option->run_callback();
      } catch (const CLI::ParseError& error) {
        throw InputError::in_file(place, 0, error.what());
      }
    }
  }
}

void check_together(const CLI::App& app, ServerOptions& options) {
  if (options.data.empty()) throw CLI::RequiredError("--data");
  if (options.tls_key.empty() != options.tls_certificate.empty()) {
    throw options.tls_key.empty() ? CLI::RequiresError("--tls-cert", "--tls-key")
                                  : CLI::RequiresError("--tls-key", "--tls-cert");
  }
  require_privacy("--listen", options.listen, options);
  if (!options.http.empty()) require_privacy("--http", options.http, options);
  if (options.runner != "slurm") return;
  // The cluster has its own queue, and this machine says nothing about its size.
  if (app.count("--cores") == 0) options.cores = 256;
  if (app.count("--memory-mib") == 0) options.memory_mib = 1 << 20;
  if (app.count("--max-job-cores") == 0) options.max_job_cores = 4;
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
  std::filesystem::path file;
  bool ignores_environment = false;
  app.add_option("--config", file, "A TOML file whose keys are these flags")->type_name("FILE")->configurable(false);
  app.add_flag("--ignore-environment", ignores_environment, "Read no LDPM_SERVER_* variables")->configurable(false);
  app.footer(
      "Each flag may also be a variable, such as LDPM_SERVER_TLS_CERT. Flags outrank variables, which outrank the "
      "file.");
  add_backup_commands(app, options);
  app.option_defaults()->always_capture_default();
  add_network_options(app, options);
  add_job_options(app, options);
  app.add_option("--log-format", options.log_format, "How the log on standard error is written")
      ->check(CLI::IsMember({"text", "json"}));
  try {
    app.parse(argc, argv);
    if (options.command == ServerOptions::Command::kServe) apply_settings(app, file, !ignores_environment);
    check_together(app, options);
  } catch (const CLI::ParseError& error) {
    std::exit(app.exit(error) == 0 ? 0 : 2);
  } catch (const InputError& error) {
    fmt::print(stderr, "ldpm-server: {}\n", error.what());
    std::exit(2);
  }
  options.worker = std::filesystem::absolute(options.worker);
  return options;
}

}  // namespace ldpm
