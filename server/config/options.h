#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace ldpm {

// The flags, which docs/server.md explains.
struct ServerOptions {
  enum class Command { kServe, kBackUp, kRestore };
  Command command = Command::kServe;
  std::filesystem::path data;
  std::filesystem::path backup;

  std::string listen = "127.0.0.1:7411";
  // Empty for no web client.
  std::string http;
  std::filesystem::path tls_certificate;
  std::filesystem::path tls_key;
  bool allow_insecure = false;
  double heartbeat_seconds = 15;
  std::string log_format = "text";

  std::filesystem::path worker;
  std::string runner = "local";
  std::vector<std::string> slurm_options;
  unsigned cores = 1;
  unsigned max_job_cores = 4096;
  std::uint64_t memory_mib = 0;
  std::optional<double> checkpoint_seconds;
  unsigned max_tries = 5;
  std::optional<double> time_limit_seconds;
  std::optional<double> expire_days;

  std::uint64_t max_queued = 10'000;
  std::uint64_t max_upload_mib = 1024;
  // Left out, they follow the free room of the disk.
  std::optional<std::uint64_t> max_job_disk_mib;
  std::optional<std::uint64_t> max_user_disk_mib;
  std::uint64_t max_particles = 100'000'000;
  double max_calls_per_second = 1000;
  double check_seconds = 60;
};

// Exits the program after --help, --version or bad usage.
ServerOptions parse_server_options(int argc, char** argv);

}  // namespace ldpm
