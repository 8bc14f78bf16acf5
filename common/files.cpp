#include "common/files.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

namespace ldpm {
namespace {

[[noreturn]] void fail(const char* action, const std::filesystem::path& path, int error = errno) {
  throw std::system_error(error, std::generic_category(), std::string("cannot ") + action + " " + path.string());
}

}  // namespace

File::File(const std::filesystem::path& path, int flags, unsigned mode)
    : path_(path), descriptor_(::open(path.c_str(), flags | O_CLOEXEC, mode)) {
  if (descriptor_ < 0) fail("open", path);
}

File::File(File&& other) noexcept : path_(std::move(other.path_)), descriptor_(std::exchange(other.descriptor_, -1)) {}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void File::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail("write", path_);
    if (written > 0) bytes.remove_prefix(written);
  }
}

void File::sync() {
  if (::fsync(descriptor_) != 0) fail("write", path_);
}

std::string read_file(const std::filesystem::path& path, std::size_t max_bytes) {
  const File file(path, O_RDONLY);
  std::string bytes;
  std::array<char, 65536> buffer;
  for (;;) {
    const ssize_t count = ::read(file.descriptor(), buffer.data(), buffer.size());
    if (count == 0) return bytes;
    if (count < 0 && errno != EINTR) fail("read", path);
    if (count > 0) bytes.append(buffer.data(), count);
    if (bytes.size() > max_bytes) fail("read", path, EFBIG);
  }
}

void replace_file(const std::filesystem::path& path, std::string_view bytes, Durability durability, unsigned mode) {
  const std::filesystem::path part = path.string() + ".part";
  try {
    File file(part, O_WRONLY | O_CREAT | O_TRUNC, mode);
    file.write(bytes);
    if (durability == Durability::kSurvivesPowerLoss) file.sync();
    if (::rename(part.c_str(), path.c_str()) != 0) fail("replace", path);
  } catch (const std::system_error&) {
    ::unlink(part.c_str());
    throw;
  }
  if (durability == Durability::kSurvivesPowerLoss) sync_folder(std::filesystem::absolute(path).parent_path());
}

void sync_folder(const std::filesystem::path& folder) { File(folder, O_RDONLY | O_DIRECTORY).sync(); }

std::optional<File> try_lock(const std::filesystem::path& path) {
  File file(path, O_RDWR | O_CREAT);
  if (::flock(file.descriptor(), LOCK_EX | LOCK_NB) == 0) return file;
  if (errno != EWOULDBLOCK) fail("lock", path);
  return std::nullopt;
}

}  // namespace ldpm
