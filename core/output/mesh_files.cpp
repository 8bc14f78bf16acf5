#include "core/output/mesh_files.h"

#include <fmt/core.h>

#include "common/files.h"
#include "core/mechanics/mesh_patches.h"
#include "core/mechanics/particle_patch.h"
#include "core/output/vtk_file.h"

namespace ldpm {
namespace {

std::string particle_table(const Mesostructure& mesh) {
  std::string text = fmt::format("// Number of nodes: {}\n// Number of aggregates: {}\n// n x y z d\n",
                                 mesh.positions.size(), aggregate_count(mesh));
  for (std::size_t node = 0; node < mesh.positions.size(); ++node) {
    const Vec3& at = mesh.positions[node];
    text += fmt::format("{} {} {} {} {}\n", node, at.x, at.y, at.z, mesh.diameters[node]);
  }
  return text;
}

std::string tet_table(const Mesostructure& mesh) {
  std::string text = fmt::format("// Number of tets: {}\n// Four nodes, counted from 0\n", mesh.tets.size());
  for (const Tet& tet : mesh.tets) text += fmt::format("{} {} {} {}\n", tet[0], tet[1], tet[2], tet[3]);
  return text;
}

// The d0 that gives the surface nodes' diameter exactly; division alone may miss it by a bit.
double min_size_of(const Mesostructure& mesh) {
  const double size = mesh.surface_node_diameter / kSurfaceNodeSize;
  for (const double near : {std::round(size * 1e6) / 1e6, size, std::nextafter(size, 0)}) {
    if (kSurfaceNodeSize * near == mesh.surface_node_diameter) return near;
  }
  return std::nextafter(size, 2 * size);
}

}  // namespace

void write_mesh_data(const std::filesystem::path& folder, const Mesostructure& mesh) {
  replace_file(folder / "mesh-data-particles.dat", particle_table(mesh));
  replace_file(folder / "mesh-data-tets.dat", tet_table(mesh));
  replace_file(folder / "mesh.cwPar", fmt::format("minPar = {}\n", min_size_of(mesh)));
}

void write_mesh_grids(const std::filesystem::path& folder, const Mesostructure& mesh) {
  write_vtu(folder / "particles.vtu", [&](const PatchSink& sink) { sink(particles_of(mesh, cells_of(mesh))); });
  write_vtu(folder / "tets.vtu", [&](const PatchSink& sink) { sink(tets_of(mesh)); });
  write_vtu(folder / "cells.vtu", [&](const PatchSink& sink) { stream_cells(mesh, {}, sink); });
}

}  // namespace ldpm
