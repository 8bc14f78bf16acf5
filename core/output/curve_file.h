#pragma once

#include <filesystem>
#include <vector>

#include "common/files.h"
#include "core/solvers/recorder.h"

namespace ldpm {

// curve.csv. Each row is written at once, since the server follows the file as it grows.
class CurveFile {
 public:
  CurveFile(const std::filesystem::path& path, const std::vector<Gauge>& gauges);

  void append(const Row& row);
  void sync() { file_.sync(); }

 private:
  void write_line(const std::string& line);

  File file_;
  std::size_t length_ = 0;
};

}  // namespace ldpm
