#include "client/cli/display/terminal.h"

#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <bit>
#include <csignal>
#include <cstdlib>

namespace ldpm {
namespace {

termios usual_mode;

void restore_echo_and_quit(int signal) {
  ::tcsetattr(STDIN_FILENO, TCSANOW, &usual_mode);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void print_line(std::FILE* stream, std::string_view text) { print_raw(stream, printable(text) + "\n"); }

void print_raw(std::FILE* stream, std::string_view bytes) {
  std::fwrite(bytes.data(), 1, bytes.size(), stream);
  std::fflush(stream);
}

std::string read_secret(std::string_view prompt) {
  std::string secret(4096, '\0');
  if (::tcgetattr(STDIN_FILENO, &usual_mode) != 0) {
    secret.resize(std::fread(secret.data(), 1, secret.size(), stdin));
    return secret;
  }
  termios silent = usual_mode;
  silent.c_lflag = (silent.c_lflag & ~ECHO) | ECHONL;
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, restore_echo_and_quit);
  ::tcsetattr(STDIN_FILENO, TCSANOW, &silent);
  print_raw(stderr, prompt);
  secret.resize(std::max<ssize_t>(0, ::read(STDIN_FILENO, secret.data(), secret.size())));
  ::tcsetattr(STDIN_FILENO, TCSANOW, &usual_mode);
  return secret;
}

std::optional<TerminalSize> terminal_size() {
  const char* kind = std::getenv("TERM");
  if (::isatty(STDERR_FILENO) == 0 || (kind != nullptr && std::string_view(kind) == "dumb")) return std::nullopt;
  winsize size{};
  if (::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0) return TerminalSize{80, 24};
  return TerminalSize{size.ws_col, size.ws_row};
}

}  // namespace ldpm
