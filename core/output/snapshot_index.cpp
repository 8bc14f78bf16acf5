#include "core/output/snapshot_index.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/files.h"

namespace ldpm {

std::filesystem::path snapshot_file(const std::string& name, const std::string& part) {
  return fmt::format("snapshots/{}-{}.vtu", name, part);
}

void write_snapshot_index(const std::filesystem::path& results, std::vector<Snapshot> snapshots,
                          std::span<const std::string> parts) {
  std::ranges::stable_sort(snapshots, {}, &Snapshot::step);
  std::string csv = "name,time_s,displacement_mm,load_N\n";
  std::string pvd = "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n";
  for (std::size_t i = 0; i < snapshots.size(); ++i) {
    const Snapshot& shot = snapshots[i];
    csv += fmt::format("{},{:.9g},{:.9g},{:.9g}\n", shot.name, shot.time, shot.displacement, shot.load);
    // ParaView would draw two snapshots of one time on top of each other.
    if (i + 1 < snapshots.size() && snapshots[i + 1].time == shot.time) continue;
    for (std::size_t part = 0; part < parts.size(); ++part) {
      pvd += fmt::format("<DataSet timestep=\"{}\" part=\"{}\" name=\"{}\" file=\"{}\"/>\n", shot.time, part,
                         parts[part], snapshot_file(shot.name, parts[part]).string());
    }
  }
  replace_file(results / "snapshots" / "index.csv", csv);
  replace_file(results / "snapshots.pvd", pvd + "</Collection>\n</VTKFile>\n");
}

}  // namespace ldpm
