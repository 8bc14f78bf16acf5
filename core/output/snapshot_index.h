#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace ldpm {

struct Snapshot {
  std::string name;  // "peak", "end", or a number of four digits
  std::uint64_t step = 0;
  double time = 0;          // s
  double displacement = 0;  // mm
  double load = 0;          // N

  template <class Archive>
  void serialize(Archive& archive) {
    archive(name, step, time, displacement, load);
  }
};

// Relative to the results folder. `part` is "particles", "cracks" or "cells".
std::filesystem::path snapshot_file(const std::string& name, const std::string& part);

// Writes snapshots.pvd for ParaView and snapshots/index.csv for scripts.
void write_snapshot_index(const std::filesystem::path& results, std::vector<Snapshot> snapshots,
                          std::span<const std::string> parts);

}  // namespace ldpm
