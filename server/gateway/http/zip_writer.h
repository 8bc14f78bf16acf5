#pragma once

#include <cstdint>
#include <ctime>
#include <memory>
#include <string>
#include <string_view>

struct z_stream_s;

namespace ldpm {

// Writes a ZIP archive front to back. Sizes follow each file, so a file may still be growing when it is begun.
class ZipWriter {
 public:
  // Every file gets this time.
  explicit ZipWriter(std::time_t time);
  ~ZipWriter();

  // Consecutive calls with one name make up that file. Both return the archive's next bytes, if any.
  std::string add(const std::string& name, std::string_view bytes);
  std::string finish();

 private:
  void put_description(std::string& out, unsigned version) const;
  void begin_file(const std::string& name);
  void compress(std::string_view bytes, int flush);
  void end_file();
  std::string take_output();

  std::unique_ptr<z_stream_s> deflater_;
  std::uint32_t dos_time_;
  std::string output_;
  std::uint64_t taken_ = 0;
  std::string directory_;
  std::uint64_t files_ = 0;

  std::string name_;
  std::uint64_t file_offset_ = 0;
  std::uint32_t checksum_ = 0;
};

}  // namespace ldpm
