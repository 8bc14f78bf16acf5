#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace ldpm {

// A child process in a group of its own, so that Ctrl-C at the server's terminal reaches it only through the server.
class Process {
 public:
  // Its standard output and error are appended to the two files.
  Process(std::vector<std::string> command, const std::filesystem::path& output, const std::filesystem::path& errors);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  // Past this, its allocations fail.
  void limit_memory(std::uint64_t bytes) const;

  bool has_ended();
  void send(int signal_number);
  void kill_and_wait();

  // These need the process to have ended.
  bool exited_with(int code) const;
  bool killed_by(int signal_number) const;
  // Such as "exited with code 3" or "was killed by signal 9 (Killed)".
  std::string ending() const;

 private:
  void reap(int flags);

  int pid_ = 0;
  std::optional<int> wait_status_;
};

struct CommandResult {
  bool succeeded = false;
  std::string output;
  std::string errors;
};

// Runs a program from PATH to its end, with no shell.
CommandResult run_command(std::vector<std::string> command, std::chrono::seconds patience);

}  // namespace ldpm
