#include "core/output/vtk_array.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <new>
#include <numeric>
#include <system_error>

#include "common/safe_text.h"
#include "core/base/parallel.h"

namespace ldpm {
namespace {

constexpr std::size_t kBlockBytes = 64 << 10;
constexpr std::size_t kBatchBytes = 8 * kBlockBytes;
constexpr std::size_t kCopyBytes = 3 << 16;  // A multiple of three, so that Base64 pads only the last piece.

std::string compressed(std::string_view bytes) {
  uLongf size = compressBound(bytes.size());
  std::string block(size, '\0');
  if (compress2(reinterpret_cast<Bytef*>(block.data()), &size, reinterpret_cast<const Bytef*>(bytes.data()),
                bytes.size(), Z_BEST_SPEED) != Z_OK) {
    throw std::bad_alloc();
  }
  block.resize(size);
  return block;
}

}  // namespace

VtkArray::VtkArray(const std::filesystem::path& scratch, const char* name, const char* type, int components)
    : opening_tag_(fmt::format(R"(<DataArray Name="{}" type="{}"{} format="binary">)", name, type,
                               components > 1 ? fmt::format(R"( NumberOfComponents="{}")", components) : "")),
      blocks_(scratch, O_RDWR | O_CREAT | O_TRUNC) {
  std::filesystem::remove(scratch);
}

void VtkArray::append_bytes(std::string_view bytes) {
  raw_size_ += bytes.size();
  pending_ += bytes;
  if (pending_.size() >= kBatchBytes) compress_pending(pending_.size() / kBlockBytes * kBlockBytes);
}

void VtkArray::compress_pending(std::size_t size) {
  std::vector<std::string> blocks((size + kBlockBytes - 1) / kBlockBytes);
  parallel_for(blocks.size(), 1, [&](std::size_t i) {
    blocks[i] = compressed(std::string_view(pending_).substr(i * kBlockBytes, kBlockBytes));
  });
  for (const std::string& block : blocks) {
    blocks_.write(block);
    block_sizes_.push_back(block.size());
  }
  pending_.erase(0, size);
}

void VtkArray::write_to(File& file) {
  compress_pending(pending_.size());
  const std::uint64_t last_size = raw_size_ == 0 ? 0 : (raw_size_ - 1) % kBlockBytes + 1;
  std::vector<std::uint64_t> header = {block_sizes_.size(), kBlockBytes, last_size};
  header.insert(header.end(), block_sizes_.begin(), block_sizes_.end());
  file.write(opening_tag_ + base64({reinterpret_cast<const char*>(header.data()), header.size() * sizeof header[0]}));

  const std::uint64_t total = std::reduce(block_sizes_.begin(), block_sizes_.end());
  std::string piece;
  for (std::uint64_t offset = 0; offset < total; offset += piece.size()) {
    piece.resize(std::min<std::uint64_t>(kCopyBytes, total - offset));
    if (::pread(blocks_.descriptor(), piece.data(), piece.size(), static_cast<off_t>(offset)) != std::ssize(piece)) {
      throw std::system_error(errno, std::generic_category(), "cannot read back a part of a VTK file");
    }
    file.write(base64(piece));
  }
  file.write("</DataArray>\n");
}

}  // namespace ldpm
