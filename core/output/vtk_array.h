#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "common/files.h"

namespace ldpm {

// One DataArray of a VTK XML file: blocks compressed by zlib, in Base64. The format puts the sizes of all blocks before
// the first, so the blocks wait in a nameless file.
class VtkArray {
 public:
  // `scratch` is a path that is free for a moment.
  VtkArray(const std::filesystem::path& scratch, const char* name, const char* type, int components);

  template <class T>
  void append(const std::vector<T>& values) {
    append_bytes({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)});
  }

  void write_to(File& file);

 private:
  void append_bytes(std::string_view bytes);
  void compress_pending(std::size_t size);

  std::string opening_tag_;
  File blocks_;
  std::string pending_;
  std::uint64_t raw_size_ = 0;
  std::vector<std::uint64_t> block_sizes_;
};

}  // namespace ldpm
