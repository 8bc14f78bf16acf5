#include "server/gateway/http/zip_writer.h"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <initializer_list>
#include <stdexcept>
#include <utility>

// The records are those of PKWARE's APPNOTE.TXT, section 4.3. Their 64-bit forms are used only where needed.
namespace ldpm {
namespace {

constexpr std::uint64_t kMax16 = 0xFFFF;
constexpr std::uint64_t kMax32 = 0xFFFFFFFF;
constexpr unsigned kPlainVersion = 20;
constexpr unsigned kZip64Version = 45;
constexpr unsigned kMadeOnUnix = 3 << 8;
constexpr unsigned kSizesFollowAndUtf8 = 0x0808;
constexpr std::uint64_t kFileMode = std::uint64_t{0100644} << 16;

// Appends each number in `width` bytes, lowest first.
void put(std::string& out, int width, std::initializer_list<std::uint64_t> numbers) {
  for (const std::uint64_t number : numbers) {
    for (int i = 0; i < width; ++i) out += static_cast<char>(number >> (8 * i));
  }
}

std::uint32_t dos_time(std::time_t time) {
  std::tm parts{};
  ::localtime_r(&time, &parts);
  return static_cast<std::uint32_t>(parts.tm_year - 80) << 25 | (parts.tm_mon + 1) << 21 | parts.tm_mday << 16 |
         parts.tm_hour << 11 | parts.tm_min << 5 | parts.tm_sec / 2;
}

}  // namespace

ZipWriter::ZipWriter(std::time_t time) : deflater_(std::make_unique<z_stream>()), dos_time_(dos_time(time)) {
  if (deflateInit2(deflater_.get(), Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, 8, Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::runtime_error("cannot start compressing");
  }
}

ZipWriter::~ZipWriter() { deflateEnd(deflater_.get()); }

std::string ZipWriter::add(const std::string& name, std::string_view bytes) {
  if (name != name_) {
    end_file();
    begin_file(name);
  }
  if (!bytes.empty()) checksum_ = crc32_z(checksum_, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
  compress(bytes, Z_NO_FLUSH);
  return take_output();
}

std::string ZipWriter::finish() {
  end_file();
  const std::uint64_t start = taken_ + output_.size();
  const std::uint64_t size = directory_.size();
  output_ += directory_;
  if (files_ >= kMax16 || start + size >= kMax32) {
    output_ += "PK\6\6";
    put(output_, 8, {44});
    put(output_, 2, {kZip64Version, kZip64Version, 0, 0, 0, 0});
    put(output_, 8, {files_, files_, size, start});
    output_ += "PK\6\7";
    put(output_, 4, {0});
    put(output_, 8, {start + size});
    put(output_, 4, {1});
  }
  output_ += "PK\5\6";
  put(output_, 2, {0, 0, std::min(files_, kMax16), std::min(files_, kMax16)});
  put(output_, 4, {std::min(size, kMax32), std::min(start, kMax32)});
  put(output_, 2, {0});
  return take_output();
}

void ZipWriter::put_description(std::string& out, unsigned version) const {
  put(out, 2, {version, kSizesFollowAndUtf8, Z_DEFLATED});
  put(out, 4, {dos_time_});
}

void ZipWriter::begin_file(const std::string& name) {
  name_ = name;
  file_offset_ = taken_ + output_.size();
  checksum_ = 0;
  deflateReset(deflater_.get());
  output_ += "PK\3\4";
  put_description(output_, kPlainVersion);
  put(output_, 4, {0, 0, 0});
  put(output_, 2, {name.size(), 0});
  output_ += name;
}

void ZipWriter::compress(std::string_view bytes, int flush) {
  deflater_->next_in = reinterpret_cast<const Bytef*>(bytes.data());
  deflater_->avail_in = bytes.size();
  std::array<char, 16 << 10> room{};
  do {
    deflater_->next_out = reinterpret_cast<Bytef*>(room.data());
    deflater_->avail_out = room.size();
    deflate(deflater_.get(), flush);
    output_.append(room.data(), room.size() - deflater_->avail_out);
  } while (deflater_->avail_out == 0);
}

void ZipWriter::end_file() {
  if (name_.empty()) return;
  compress("", Z_FINISH);
  const std::uint64_t size = deflater_->total_in;
  const std::uint64_t packed = deflater_->total_out;
  output_ += "PK\7\10";
  put(output_, 4, {checksum_});
  put(output_, std::max(size, packed) >= kMax32 ? 8 : 4, {packed, size});

  const bool is_wide = std::max({size, packed, file_offset_}) >= kMax32;
  std::string extra;
  if (is_wide) {
    put(extra, 2, {1, 24});
    put(extra, 8, {size, packed, file_offset_});
  }
  directory_ += "PK\1\2";
  put(directory_, 2, {kMadeOnUnix | kZip64Version});
  put_description(directory_, is_wide ? kZip64Version : kPlainVersion);
  put(directory_, 4, {checksum_, is_wide ? kMax32 : packed, is_wide ? kMax32 : size});
  put(directory_, 2, {name_.size(), extra.size(), 0, 0, 0});
  put(directory_, 4, {kFileMode, is_wide ? kMax32 : file_offset_});
  directory_ += name_ + extra;
  ++files_;
}

std::string ZipWriter::take_output() {
  taken_ += output_.size();
  return std::exchange(output_, {});
}

}  // namespace ldpm
