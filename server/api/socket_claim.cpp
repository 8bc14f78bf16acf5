#include "server/api/socket_claim.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>
#include <uriparser/Uri.h>

#include <chrono>
#include <stdexcept>
#include <system_error>
#include <thread>

namespace ldpm {
namespace {

// gRPC reads what follows "unix:" as a URI.
std::string path_in(std::string_view uri) {
  if (uri.starts_with("///")) uri.remove_prefix(2);
  std::string path(uri.substr(0, uri.find_first_of("?#")));
  path.resize(uriUnescapeInPlaceA(path.data()) - path.data());
  return path;
}

// Anyone may lock a folder such as /tmp, so the wait is short and the lock is not insisted on.
std::optional<File> lock_folder(const fs::path& folder) {
  constexpr int kTries = 200;
  if (::access(folder.c_str(), R_OK) != 0) return std::nullopt;
  File file(folder, O_RDONLY);
  for (int i = 0; i < kTries && ::flock(file.descriptor(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK; ++i) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return file;
}

// Only a refused connection shows that its owner has gone: a busy or forbidden socket may well be alive.
bool is_in_use(const std::string& path) {
  sockaddr_un address{.sun_family = AF_UNIX};
  std::error_code missing;
  if (path.size() >= sizeof address.sun_path || !fs::is_socket(path, missing)) return false;
  path.copy(address.sun_path, path.size());
  const int probe = ::socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  const int error = ::connect(probe, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0 ? 0 : errno;
  ::close(probe);
  return error != ECONNREFUSED && error != ENOENT;
}

}  // namespace

std::optional<File> claim_socket(const std::string& address) {
  constexpr std::string_view kScheme = "unix:";
  if (!address.starts_with(kScheme)) return std::nullopt;
  const std::string path = path_in(std::string_view(address).substr(kScheme.size()));
  std::optional<File> turn = lock_folder((fs::current_path() / path).parent_path());
  if (is_in_use(path)) {
    throw std::runtime_error("cannot listen on " + address +
                             ": it is in use by another server; stop that, or give another --listen");
  }
  return turn;
}

}  // namespace ldpm
