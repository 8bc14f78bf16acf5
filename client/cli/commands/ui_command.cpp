#include <fcntl.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <fstream>
#include <system_error>

#include "client/cli/commands/commands.h"
#include "client/cli/commands/interrupt.h"
#include "client/cli/connection/private_server.h"
#include "client/cli/display/terminal.h"
#include "common/files.h"
#include "common/text.h"

namespace ldpm {
namespace {

fs::path default_data_folder() {
  const char* data_home = std::getenv("XDG_DATA_HOME");
  if (data_home != nullptr && data_home[0] == '/') return fs::path(data_home) / "ldpm";
  const char* home = std::getenv("HOME");
  if (home == nullptr || home[0] == '\0') throw std::runtime_error("HOME is not set; name a folder with --data");
  return fs::path(home) / ".local" / "share" / "ldpm";
}

std::string last_line_of(const fs::path& file) {
  const std::string text(trimmed(read_file(file)));
  return text.substr(text.rfind('\n') + 1);
}

// A browser keeps drafts by the address. It is 0 if the port was not noted, or is taken.
std::uint16_t last_port(const fs::path& note) {
  const double number = fs::exists(note) ? parse_number(trimmed(read_file(note))).value_or(0) : 0;
  const auto port = static_cast<std::uint16_t>(number > 0 && number < 65536 ? number : 0);
  const sockaddr_in address{.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
  const int probe = ::socket(AF_INET, SOCK_STREAM, 0);
  const int yes = 1;
  ::setsockopt(probe, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  const bool is_free = ::bind(probe, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
  ::close(probe);
  return is_free ? port : 0;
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
  const std::uint16_t port = arguments.port != 0 ? arguments.port : last_port(data / "ui.port");
  int output[2];
  const pid_t server = ::pipe2(output, O_CLOEXEC) == 0 ? ::fork() : -1;
  if (server < 0) throw std::system_error(errno, std::generic_category(), "cannot start the private server");
  if (server == 0) {
    ::setsid();  // A closed terminal must not kill it before it has stopped its workers.
    ::dup2(log.descriptor(), STDERR_FILENO);
    become_server(data, "127.0.0.1:0", "127.0.0.1:" + std::to_string(port), output[1]);
  }
  ::close(output[1]);

  const OnInterrupt stop([server] { ::kill(server, SIGTERM); });
  if (const std::string url = await_announcement(output[0], "web on "); !url.empty()) {
    std::ofstream(data / "ui.port") << url.substr(url.rfind(':') + 1);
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
