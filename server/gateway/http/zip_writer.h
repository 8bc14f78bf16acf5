#pragma once

#include <cstdint>
#include <ctime>
#include <memory>
#include <string>
#include <string_view>

struct archive;

namespace ldpm {

// Writes a ZIP archive front to back. Sizes follow each file, so a file may still be growing when it is begun.
class ZipWriter {
 public:
  // `expected_bytes` is the size of all files as they are now.
  explicit ZipWriter(std::uint64_t expected_bytes);
  ZipWriter(ZipWriter&&) = delete;

  // Consecutive calls with one name make up that file. Both return the archive's next bytes, if any.
  std::string add(const std::string& name, std::string_view bytes);
  std::string finish();

 private:
  void begin_file(const std::string& name);
  void require(bool succeeded) const;

  std::time_t time_ = std::time(nullptr);
  std::string name_;
  // The archive writes here, even as it is freed.
  std::string output_;
  std::unique_ptr<archive, int (*)(archive*)> archive_;
};

}  // namespace ldpm
