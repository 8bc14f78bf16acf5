#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

namespace ldpm {

// Follows a curve.csv that a worker appends to. A rerun starts the file again but writes the same bytes, so the reader
// just waits until the file has grown past its place.
class CurveReader {
 public:
  static constexpr std::size_t kBatchBytes = 64 << 10;

  struct Batch {
    // Set only in the batch that first meets the header.
    std::vector<std::string> columns;
    std::uint64_t first_row = 0;
    std::vector<std::vector<double>> rows;

    bool empty() const { return columns.empty() && rows.empty(); }
  };

  CurveReader(std::filesystem::path file, std::uint64_t first_row) : file_(std::move(file)), first_row_(first_row) {}

  // The next whole lines, up to kBatchBytes of them. Empty if there are none for now.
  Batch read();

 private:
  std::string whole_lines() const;

  std::filesystem::path file_;
  std::uint64_t first_row_;
  std::uint64_t offset_ = 0;
  std::uint64_t rows_passed_ = 0;
};

}  // namespace ldpm
