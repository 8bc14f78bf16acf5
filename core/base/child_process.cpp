#include "core/base/child_process.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <new>
#include <string_view>

namespace ldpm {
namespace {

// The child's last byte. Its exit status would be lost to a caller that ignores SIGCHLD.
constexpr char kDone = 'd';
constexpr char kOutOfMemory = 'm';

void send(int pipe, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(pipe, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) ::_exit(1);
    if (count > 0) bytes.remove_prefix(count);
  }
}

[[noreturn]] void be_child(const std::function<std::string()>& work, std::size_t most_seconds, int pipe, pid_t parent) {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (::getppid() != parent) ::_exit(1);
  const rlimit no_core{};
  ::setrlimit(RLIMIT_CORE, &no_core);
  const itimerval limit{.it_value = {.tv_sec = static_cast<time_t>(most_seconds)}};
  ::setitimer(ITIMER_VIRTUAL, &limit, nullptr);
  ::dup2(STDERR_FILENO, STDOUT_FILENO);  // A check's answer goes to standard output.
  try {
    send(pipe, work() + kDone);
  } catch (const std::bad_alloc&) {
    send(pipe, {&kOutOfMemory, 1});
  } catch (...) {
    ::_exit(1);
  }
  ::_exit(0);
}

// Empty if there is no room for it.
std::optional<std::string> receive(int pipe) {
  std::string bytes;
  std::array<char, 1 << 16> block{};
  try {
    for (ssize_t count = 0; (count = ::read(pipe, block.data(), block.size())) != 0;) {
      if (count < 0 && errno != EINTR) return std::string();
      if (count > 0) bytes.append(block.data(), count);
    }
  } catch (const std::bad_alloc&) {
    return std::nullopt;
  }
  return bytes;
}

}  // namespace

std::optional<std::string> run_in_child(const std::function<std::string()>& work, std::size_t most_seconds) {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) return work();
  const pid_t parent = ::getpid();
  const pid_t child = ::fork();
  if (child == 0) {
    ::close(ends[0]);
    be_child(work, most_seconds, ends[1], parent);
  }
  ::close(ends[1]);
  std::optional<std::string> bytes = receive(ends[0]);
  ::close(ends[0]);
  if (child < 0) return work();

  int status = 0;
  while (::waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  // Only the system's hunt for memory kills the child alone.
  if (!bytes || (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL)) throw std::bad_alloc();
  if (status != 0 || bytes->empty()) return std::nullopt;
  if (bytes->back() == kOutOfMemory) throw std::bad_alloc();
  bytes->pop_back();
  return bytes;
}

}  // namespace ldpm
