#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace ldpm {

enum ExitCode { kExitSuccess = 0, kExitFailure = 1, kExitBadInput = 2 };

struct Arguments {
  std::string job_file;
  std::vector<std::string> overrides;
  std::string out;
  unsigned threads = 0;
  std::uint64_t id = 0;
  bool json = false;
  bool csv = false;
};

// These take a job file.
ExitCode run_command(const Arguments& arguments);
ExitCode mesh_command(const Arguments& arguments);
ExitCode check_command(const Arguments& arguments);
ExitCode submit_command(const Arguments& arguments);

// These act on jobs that a server holds.
ExitCode watch_command(const Arguments& arguments);
ExitCode wait_command(const Arguments& arguments);
ExitCode cancel_command(const Arguments& arguments);
ExitCode status_command(const Arguments& arguments);
ExitCode list_command(const Arguments& arguments);
ExitCode get_command(const Arguments& arguments);

}  // namespace ldpm
