#include "client/cli/connection/private_server.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <fstream>
#include <system_error>

#include "common/files.h"
#include "common/job_folder.h"
#include "common/text.h"

namespace ldpm {
namespace {

constexpr int kStartMilliseconds = 60000;
constexpr int kStopMilliseconds = 20000;
constexpr int kPollMilliseconds = 5;

[[noreturn]] void fail(const std::string& action) {
  throw std::system_error(errno, std::generic_category(), "cannot " + action + " for the private server");
}

fs::path make_folder() {
  const char* chosen = std::getenv("TMPDIR");
  std::string parent = chosen != nullptr ? chosen : "";
  // The socket's path must fit in 108 bytes, and is parsed as a URI.
  if (!parent.starts_with('/') || parent.size() > 80 || parent.find_first_of("%?#,") != std::string::npos)
    parent = "/tmp";
  std::string folder = fs::path(parent) / "ldpm-XXXXXX";
  if (::mkdtemp(folder.data()) == nullptr) fail("make a folder in " + parent);
  return folder;
}

void stop_child(pid_t child) {
  ::kill(child, SIGTERM);
  for (int waited = 0; ::waitpid(child, nullptr, WNOHANG) == 0; waited += kPollMilliseconds) {
    if (waited >= kStopMilliseconds) ::kill(child, SIGKILL);
    ::poll(nullptr, 0, kPollMilliseconds);
  }
}

// The workers of a server that has died become the keeper's children.
void stop_orphans() {
  if (::waitpid(-1, nullptr, WNOHANG) < 0) return;
  const std::string mark = "PPid:\t" + std::to_string(::getpid());
  std::error_code ignored;
  for (const fs::directory_entry& process : fs::directory_iterator("/proc", ignored)) {
    const std::optional<double> id = parse_number(process.path().filename().string());
    if (!id) continue;
    std::ifstream status(process.path() / "status");
    for (std::string line; std::getline(status, line);) {
      if (line == mark) stop_child(static_cast<pid_t>(*id));
    }
  }
}

[[noreturn]] void become_keeper(const fs::path& folder, const std::string& address, int lifeline, int output) {
  ::setsid();  // Ctrl-C must reach the client alone, which still needs the server for the partial results.
  ::dup2(::open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  ::dup2(::open((folder / "private.log").c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600), STDERR_FILENO);
  ::dup2(STDERR_FILENO, STDOUT_FILENO);
  ::prctl(PR_SET_CHILD_SUBREAPER, 1);
  const pid_t server = ::fork();
  if (server == 0) become_server(folder, address, "", output);
  ::close(output);
  // Whoever ends every process named ldpm also reaches the keeper, which must outlive the client.
  std::signal(SIGTERM, SIG_IGN);
  std::signal(SIGINT, SIG_IGN);
  // A byte asks us to stop the processes but to keep their files until the pipe closes.
  const auto await_client = [&] {
    char byte = 0;
    while (::read(lifeline, &byte, 1) < 0 && errno == EINTR) continue;
  };
  await_client();
  if (server > 0) stop_child(server);
  stop_orphans();
  await_client();
  std::error_code ignored;
  fs::remove_all(folder, ignored);
  ::_exit(0);
}

}  // namespace

void become_server(const fs::path& data, const std::string& address, const std::string& web_address, int output) {
  ::prctl(PR_SET_PDEATHSIG, SIGTERM);
  ::dup2(output, STDOUT_FILENO);
  std::error_code ignored;
  const fs::path beside = fs::read_symlink("/proc/self/exe", ignored).replace_filename("ldpm-server");
  constexpr const char* kWholeDiskMib = "1000000000000";            // Its one user need leave no room for others.
  const char* web_flag = web_address.empty() ? nullptr : "--http";  // A null ends the arguments.
  for (const char* program : {beside.c_str(), "ldpm-server"}) {
    ::execlp(program, program, "--ignore-environment", "--max-user-disk-mib", kWholeDiskMib, "--data", data.c_str(),
             "--listen", address.c_str(), web_flag, web_address.c_str(), nullptr);
  }
  std::fprintf(stderr, "there is no ldpm-server beside ldpm or on PATH; install it%s\n",
               web_address.empty() ? ", or set LDPM_SERVER" : "");
  ::_exit(127);
}

std::string await_announcement(int output, std::string_view opening, int timeout_milliseconds) {
  pollfd readable{output, POLLIN, 0};
  std::string line;
  for (char byte = 0; ::poll(&readable, 1, timeout_milliseconds) > 0 && ::read(output, &byte, 1) == 1;) {
    if (byte == '\n' && line.starts_with(opening)) return line.substr(opening.size());
    line = byte == '\n' ? "" : line + byte;
  }
  return "";
}

PrivateServer::PrivateServer() {
  // If we were started with a standard stream closed, a pipe would take its number and the keeper would replace it.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(stream, F_GETFD) < 0 && ::open("/dev/null", O_RDWR) < 0) fail("open /dev/null");
  }
  int lifeline[2];
  int output[2];
  if (::pipe2(lifeline, O_CLOEXEC) != 0 || ::pipe2(output, O_CLOEXEC) != 0) fail("make a pipe");
  folder_ = make_folder();
  settings_.server = "unix:" + (folder_ / "socket").string();
  keeper_ = ::fork();
  if (keeper_ < 0) fail("start a process");
  if (keeper_ == 0) {
    ::close(lifeline[1]);
    become_keeper(folder_, settings_.server, lifeline[0], output[1]);
  }
  ::close(lifeline[0]);
  ::close(output[1]);
  lifeline_ = lifeline[1];
  try {
    if (await_announcement(output[0], "listening on ", kStartMilliseconds).empty()) {
      throw std::runtime_error("the private server did not start: " +
                               std::string(trimmed(read_file(folder_ / "private.log"))));
    }
    settings_.token = trimmed(read_file(folder_ / "admin.token"));
  } catch (...) {
    stop();
    throw;
  }
  ::close(output[0]);
}

void PrivateServer::salvage(std::uint64_t id, ResultFolder& results) {
  const JobFolder job{folder_ / "jobs" / std::to_string(id)};
  is_halted_ = is_halted_ || ::write(lifeline_, "s", 1) == 1;
  if (is_halted_ && fs::exists(job.lock())) {
    for (int waited = 0; !try_lock(job.lock()) && waited < 2 * kStopMilliseconds; waited += kPollMilliseconds) {
      ::poll(nullptr, 0, kPollMilliseconds);
    }
  }
  results.copy_from(job.results(), "");
  results.copy_from(job.inputs(), "inputs/");
}

void PrivateServer::stop() {
  ::close(lifeline_);
  while (::waitpid(keeper_, nullptr, 0) < 0 && errno == EINTR) continue;
}

}  // namespace ldpm
