#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <system_error>

#include "client/cli/commands/commands.h"
#include "client/cli/commands/interrupt.h"
#include "client/cli/display/terminal.h"
#include "common/files.h"
#include "common/text.h"

namespace ldpm {
namespace {

namespace fs = std::filesystem;

fs::path default_data_folder() {
  const char* data_home = std::getenv("XDG_DATA_HOME");
  if (data_home != nullptr && data_home[0] == '/') return fs::path(data_home) / "ldpm";
  const char* home = std::getenv("HOME");
  if (home == nullptr || home[0] == '\0') throw std::runtime_error("HOME is not set; name a folder with --data");
  return fs::path(home) / ".local" / "share" / "ldpm";
}

[[noreturn]] void become_server(const fs::path& data, const std::string& address, int output, int log) {
  ::prctl(PR_SET_PDEATHSIG, SIGTERM);
  ::setsid();  // A closed terminal must not kill it before it has stopped its workers.
  ::dup2(output, STDOUT_FILENO);
  ::dup2(log, STDERR_FILENO);
  std::error_code ignored;
  const fs::path beside = fs::read_symlink("/proc/self/exe", ignored).replace_filename("ldpm-server");
  for (const char* program : {beside.c_str(), "ldpm-server"}) {
    ::execlp(program, program, "--ignore-environment", "--data", data.c_str(), "--listen", "127.0.0.1:0", "--http",
             address.c_str(), nullptr);
  }
  std::fputs("there is no ldpm-server beside ldpm or on PATH; install it\n", stderr);
  ::_exit(127);
}

// Empty if the server ends without announcing one.
std::string await_url(int output) {
  constexpr std::string_view kAnnouncement = "web on ";
  std::string line;
  for (char byte = 0; ::read(output, &byte, 1) == 1;) {
    if (byte == '\n' && line.starts_with(kAnnouncement)) return line.substr(kAnnouncement.size());
    line = byte == '\n' ? "" : line + byte;
  }
  return "";
}

std::string last_line_of(const fs::path& file) {
  const std::string text(trimmed(read_file(file)));
  return text.substr(text.rfind('\n') + 1);
}

}  // namespace

ExitCode ui_command(const Arguments& arguments) {
  const fs::path data = arguments.data.empty() ? default_data_folder() : fs::absolute(arguments.data);
  if (fs::create_directories(data)) fs::permissions(data, fs::perms::owner_all);
  const std::optional<File> lock = try_lock(data / "ui.lock");
  if (!lock) {
    throw std::runtime_error("ldpm ui is already running on " + data.string() +
                             "; use the link that it printed, or give another --data");
  }
  const File log(data / "ui.log", O_WRONLY | O_CREAT | O_TRUNC, 0600);
  int output[2];
  const pid_t server = ::pipe2(output, O_CLOEXEC) == 0 ? ::fork() : -1;
  if (server < 0) throw std::system_error(errno, std::generic_category(), "cannot start the private server");
  if (server == 0) become_server(data, "127.0.0.1:" + std::to_string(arguments.port), output[1], log.descriptor());
  ::close(output[1]);

  const OnInterrupt stop([server] { ::kill(server, SIGTERM); });
  if (const std::string url = await_url(output[0]); !url.empty()) {
    print_line(stderr, "Open this link. It signs you in, so keep it to yourself.");
    print_line(stdout, url + "/#token=" + std::string(trimmed(read_file(data / "admin.token"))));
    std::fflush(stdout);
    print_line(stderr, "Jobs are kept in " + data.string() + ". Ctrl-C stops; running jobs go on next time.");
  }
  int status = 0;
  while (::waitpid(server, &status, 0) < 0 && errno == EINTR) continue;
  if (status != 0) throw std::runtime_error("the private server stopped: " + last_line_of(data / "ui.log"));
  return kExitSuccess;
}

}  // namespace ldpm
