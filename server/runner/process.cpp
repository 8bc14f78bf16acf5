#include "server/runner/process.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <system_error>
#include <thread>

#include "common/files.h"

namespace ldpm {

Process::Process(std::vector<std::string> command, const std::filesystem::path& output,
                 const std::filesystem::path& errors) {
  std::vector<char*> arguments;
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  constexpr int kAppend = O_WRONLY | O_CREAT | O_APPEND;
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, output.c_str(), kAppend, 0644);
  posix_spawn_file_actions_addopen(&files, STDERR_FILENO, errors.c_str(), kAppend, 0644);
  // A worker can outlive the server, and must not keep its port or its lock.
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);

  sigset_t none;
  sigset_t all;
  sigemptyset(&none);
  sigfillset(&all);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP);

  const int error = ::posix_spawnp(&pid_, arguments[0], &files, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start " + command[0]);
}

void Process::limit_memory(std::uint64_t bytes) const {
  rlimit limit{};
  ::getrlimit(RLIMIT_DATA, &limit);
  limit.rlim_cur = std::min<rlim_t>(limit.rlim_cur, bytes);
  ::prlimit(pid_, RLIMIT_DATA, &limit, nullptr);  // It can only fail if the process has already ended.
}

void Process::reap(int flags) {
  int status = 0;
  if (!wait_status_ && ::waitpid(pid_, &status, flags) == pid_) wait_status_ = status;
}

bool Process::has_ended() {
  reap(WNOHANG);
  return wait_status_.has_value();
}

void Process::send(int signal_number) {
  // Once reaped, the id may belong to another process.
  if (!wait_status_) ::kill(-pid_, signal_number);
}

void Process::kill_and_wait() {
  send(SIGKILL);
  reap(0);
}

bool Process::exited_with(int code) const { return WIFEXITED(*wait_status_) && WEXITSTATUS(*wait_status_) == code; }

bool Process::killed_by(int signal_number) const {
  return WIFSIGNALED(*wait_status_) && WTERMSIG(*wait_status_) == signal_number;
}

std::string Process::ending() const {
  const int status = wait_status_.value();
  if (WIFEXITED(status)) return fmt::format("exited with code {}", WEXITSTATUS(status));
  return fmt::format("was killed by signal {} ({})", WTERMSIG(status), ::strsignal(WTERMSIG(status)));
}

CommandResult run_command(std::vector<std::string> command, std::chrono::seconds patience) {
  struct Capture {
    int descriptor = ::memfd_create("output", MFD_CLOEXEC);
    std::string path = fmt::format("/proc/self/fd/{}", descriptor);
    ~Capture() { ::close(descriptor); }
  } output, errors;
  try {
    Process process(std::move(command), output.path, errors.path);
    for (const auto deadline = std::chrono::steady_clock::now() + patience; !process.has_ended();) {
      if (std::chrono::steady_clock::now() > deadline) {
        process.kill_and_wait();
        return {.errors = "it timed out"};
      }
      std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    return {process.exited_with(0), read_file(output.path), read_file(errors.path)};
  } catch (const std::system_error& error) {
    return {.errors = error.what()};
  }
}

}  // namespace ldpm
