#pragma once

#include <sys/types.h>

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "client/cli/connection/settings.h"
#include "client/cli/display/result_folder.h"

namespace ldpm {

// Turns a forked process into an ldpm-server that prints to `output` and ends with its parent. An empty `web_address`
// leaves the web client out.
[[noreturn]] void become_server(const std::filesystem::path& data, const std::string& address,
                                const std::string& web_address, int output);

// The rest of the server's first line that starts with `opening`. Empty if the server ends, or is silent for too long.
std::string await_announcement(int output, std::string_view opening, int timeout_milliseconds = -1);

// An ldpm-server on a Unix socket in a temporary folder, for one command.
//
// A keeper process stands between us and the server. It waits for a pipe from us to close, which happens however we
// end, and then stops the server and removes the folder. Make this before any thread is started, because it forks.
class PrivateServer {
 public:
  PrivateServer();
  PrivateServer(const PrivateServer&) = delete;
  PrivateServer& operator=(const PrivateServer&) = delete;
  ~PrivateServer() { stop(); }

  const Settings& settings() const { return settings_; }

  // For when the server has died: stops the job's worker, and takes its files straight from the job folder.
  void salvage(std::uint64_t id, ResultFolder& results);

 private:
  void stop();

  std::filesystem::path folder_;
  Settings settings_;
  pid_t keeper_ = -1;
  int lifeline_ = -1;
  bool is_halted_ = false;
};

}  // namespace ldpm
