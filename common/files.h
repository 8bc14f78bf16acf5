#pragma once

#include <cstddef>
#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

// Every function here throws std::system_error, naming the file, when the system refuses.
namespace ldpm {

namespace fs = std::filesystem;

// An open file that closes itself.
class File {
 public:
  // `flags` and `mode` are those of open(2).
  File(const std::filesystem::path& path, int flags, unsigned mode = 0644);
  File(File&& other) noexcept;
  File& operator=(File&&) = delete;
  ~File();

  int descriptor() const { return descriptor_; }
  void write(std::string_view bytes);
  void sync();

 private:
  std::filesystem::path path_;
  int descriptor_;
};

// Fails with EFBIG if the file is longer than `max_bytes`.
std::string read_file(const std::filesystem::path& path,
                      std::size_t max_bytes = std::numeric_limits<std::size_t>::max());

enum class Durability { kSurvivesCrash, kSurvivesPowerLoss };

// Readers see the old content or the new, never a part. The file is "NAME.part" while it is written.
void replace_file(const std::filesystem::path& path, std::string_view bytes,
                  Durability durability = Durability::kSurvivesPowerLoss, unsigned mode = 0644);

void sync_folder(const std::filesystem::path& folder);

// An exclusive lock, held until the file is closed or its process dies. Empty if another holder has it.
std::optional<File> try_lock(const std::filesystem::path& path);

}  // namespace ldpm
