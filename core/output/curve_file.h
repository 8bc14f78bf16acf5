#pragma once

#include <filesystem>
#include <span>

#include "common/files.h"
#include "core/solvers/recorder.h"

namespace ldpm {

// curve.csv. Each row is written at once, since the server follows the file as it grows.
class CurveFile {
 public:
  // `gauges` must outlive it.
  CurveFile(const std::filesystem::path& path, std::span<const Gauge> gauges);

  void append(const Row& row);
  void sync() { file_.sync(); }

 private:
  void write_line(const std::string& line);

  File file_;
  std::span<const Gauge> gauges_;
  std::size_t length_ = 0;
};

}  // namespace ldpm
