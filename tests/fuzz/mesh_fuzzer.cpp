#include "core/geometry/cells/tessellation.h"
#include "core/geometry/import/mesh_import.h"
#include "tests/fuzz/fuzz_target.h"

// The particles, tets and settings of an imported mesh, with "|" between them.
void ldpm::fuzz(std::string_view bytes) {
  std::filesystem::path file;
  for (const char* name : {"mesh/a-data-particles.dat", "mesh/a-data-tets.dat", "mesh/a.cwPar"}) {
    const std::size_t end = std::min(bytes.find('|'), bytes.size());
    file = scratch_file(name, bytes.substr(0, end));
    bytes.remove_prefix(std::min(end + 1, bytes.size()));
  }
  features_left_out(file.parent_path().parent_path(), "mesh");
  const Mesostructure mesh = import_mesh(file.parent_path().parent_path(), "mesh", {}).mesh;
  for (const Cell& cell : cells_of(mesh)) require(std::isfinite(cell.volume) && cell.volume > 0);
}
