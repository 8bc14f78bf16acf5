#include "client/cli/display/terminal.h"

#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <bit>
#include <csignal>
#include <cstdlib>

namespace ldpm {
namespace {

// The length of the character that `text` starts with, or 0 if it is not safe to show.
std::size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead >= 0x20 && lead != 0x7F ? 1 : 0;
  const std::size_t length = std::countl_one(lead);
  if (length < 2 || length > 4 || length > text.size()) return 0;
  char32_t code = lead & (0x7F >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((text[i] & 0xC0) != 0x80) return 0;
    code = code << 6 | (text[i] & 0x3F);
  }
  // Below these are the C1 controls and overlong encodings.
  constexpr char32_t kLeast[] = {0xA0, 0x800, 0x10000};
  const bool reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  const bool is_unicode = code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
  return code >= kLeast[length - 2] && is_unicode && !reorders ? length : 0;
}

termios usual_mode;

void restore_echo_and_quit(int signal) {
  ::tcsetattr(STDIN_FILENO, TCSANOW, &usual_mode);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

std::string printable(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    safe += length > 0 ? text.substr(0, length) : text[0] == '\n' || text[0] == '\t' ? " " : "?";
    text.remove_prefix(length > 0 ? length : 1);
  }
  return safe;
}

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
