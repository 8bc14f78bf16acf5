#include "core/geometry/import/mesh_import.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "common/files.h"
#include "common/input_error.h"
#include "common/text.h"
#include "core/geometry/cells/tessellation.h"
#include "core/geometry/import/data_file.h"
#include "core/geometry/mesh_faults.h"

namespace ldpm {
namespace {

constexpr double kMaxLength = 1e9;  // mm; products of lengths stay far from overflow

std::vector<std::string> files_named(const fs::path& root, const std::string& folder, std::string_view suffix) {
  std::error_code error;
  std::vector<std::string> found;
  for (const fs::directory_entry& entry : fs::directory_iterator(root / folder, error)) {
    const std::string name = entry.path().filename();
    // macOS leaves a hidden "._NAME" beside each file that it copies.
    if (!name.starts_with("._") && lower_case(name).ends_with(lower_case(suffix))) found.push_back(name);
  }
  if (error) {
    throw InputError::in_file(folder, 0,
                              "cannot be read as a folder (" + error.message() + "); name the mesh's folder");
  }
  std::ranges::sort(found);
  return found;
}

std::optional<std::string> find_file(const fs::path& root, const std::string& folder, std::string_view suffix) {
  const std::vector<std::string> found = files_named(root, folder, suffix);
  if (found.empty()) return std::nullopt;
  if (found.size() == 1) return (fs::path(folder) / found[0]).string();
  throw InputError::in_file(
      folder, 0,
      fmt::format("has several *{} files, such as {} and {}; keep one mesh in a folder", suffix, found[0], found[1]));
}

std::string require_file(const fs::path& root, const std::string& folder, std::string_view suffix) {
  if (auto name = find_file(root, folder, suffix)) return *name;
  throw InputError::in_file(
      folder, 0, fmt::format("has no *{} file; name the folder that the FreeCAD LDPM preprocessor wrote", suffix));
}

// Returns the line of each node.
std::vector<unsigned> read_particles(DataFile& file, Mesostructure& mesh) {
  std::vector<unsigned> lines;
  while (file.next_line()) {
    std::array<double, 5> numbers{};
    file.read_numbers(numbers, "index, x, y, z and diameter");
    const auto [index, x, y, z, diameter] = numbers;
    if (index != static_cast<double>(lines.size())) {
      file.refuse(fmt::format("expected node {} but found {}; nodes count up from 0 with no gap or repeat",
                              lines.size(), index));
    }
    if (diameter < 0) file.refuse(fmt::format("the diameter {} is negative; a surface node has 0", diameter));
    if (std::max({std::abs(x), std::abs(y), std::abs(z), diameter}) > kMaxLength) {
      file.refuse(fmt::format("a length is over the limit of {:g} mm; correct it", kMaxLength));
    }
    mesh.positions.push_back({x, y, z});
    mesh.diameters.push_back(diameter);
    lines.push_back(file.line());
  }
  if (lines.empty()) file.refuse_line(0, "lists no nodes; export the mesh again");
  file.check_stated_count("nodes", lines.size());
  file.check_stated_count("aggregates", aggregate_count(mesh));
  return lines;
}

// Returns the line of each tet.
std::vector<unsigned> read_tets(DataFile& file, Mesostructure& mesh) {
  const std::size_t last_node = mesh.positions.size() - 1;
  std::vector<unsigned> lines;
  while (file.next_line()) {
    std::array<double, 4> numbers{};
    file.read_numbers(numbers, "four node indices");
    for (const double node : numbers) {
      if (node < 0 || node > static_cast<double>(last_node) || node != std::floor(node)) {
        file.refuse(
            fmt::format("there is no node {}; the particles file has nodes 0 to {}, so check that it is whole and "
                        "of the same mesh",
                        node, last_node));
      }
      if (std::ranges::count(numbers, node) > 1) {
        file.refuse(fmt::format("node {} is repeated; a tet joins four different nodes", node));
      }
    }
    std::ranges::transform(numbers, mesh.tets.emplace_back().begin(),
                           [](double node) { return static_cast<NodeIndex>(node); });
    lines.push_back(file.line());
  }
  if (lines.empty()) file.refuse_line(0, "lists no tets; export the mesh again");
  for (const char* things : {"tets", "tetrahedra"}) file.check_stated_count(things, lines.size());
  return lines;
}

// Empty unless the current line of a .cwPar file gives `key`.
std::optional<std::string> setting_of(const DataFile& file, std::string_view key) {
  const std::string_view line = file.content();
  const std::size_t equals = line.find('=');
  if (equals == std::string_view::npos || lower_case(trimmed(line.substr(0, equals))) != lower_case(key))
    return std::nullopt;
  return lower_case(trimmed(line.substr(equals + 1)));
}

std::optional<double> read_size(DataFile file, std::string_view key) {
  std::optional<double> size;
  while (file.next_line()) {
    const std::optional<std::string> setting = setting_of(file, key);
    if (!setting) continue;
    const std::optional<double> value = parse_number(*setting);
    if (!value || *value <= 0 || *value > kMaxLength)
      file.refuse(fmt::format("{} must be a size in mm above 0, such as 4.0; correct it or set mix.min_size", key));
    if (size && size != value) file.refuse(fmt::format("{} is given twice, with different values; keep one", key));
    size = value;
  }
  return size;
}

// Newer versions of the preprocessor tell the simulated size, minPar_sim, from the experiment's, minPar_exp.
std::optional<double> read_min_size(const fs::path& root, const std::string& folder) {
  const std::optional<std::string> name = find_file(root, folder, ".cwPar");
  if (!name) return std::nullopt;
  const std::optional<double> simulated = read_size(DataFile(root, *name), "minPar_sim");
  return simulated ? simulated : read_size(DataFile(root, *name), "minPar");
}

double smallest_aggregate(const Mesostructure& mesh) {
  if (aggregate_count(mesh) == 0) throw InputError::at_key("mix.min_size", "must be set, as the mesh has no aggregate");
  return std::ranges::min(mesh.diameters, {}, [](double diameter) {
    return diameter > 0 ? diameter : std::numeric_limits<double>::infinity();
  });
}

// Surface nodes that are far too large push facets out of their tets, and the cells then overlap.
void check_cells(const Mesostructure& mesh, double min_size) {
  double volume = 0;
  for (const Cell& cell : cells_of(mesh)) volume += cell.volume;
  if (volume < 1.001 * volume_of(mesh)) return;
  throw InputError::at_key(
      "mix.min_size",
      fmt::format(
          "of {:g} mm is too large for this mesh; set it to the smallest aggregate size that the mesh was made with",
          min_size));
}

}  // namespace

ImportedMesh import_mesh(const fs::path& root, const std::string& name, std::optional<double> min_size) {
  Mesostructure mesh;
  DataFile particles(root, require_file(root, name, "-data-particles.dat"));
  DataFile tets(root, require_file(root, name, "-data-tets.dat"));
  const std::vector<unsigned> node_lines = read_particles(particles, mesh);
  const std::vector<unsigned> tet_lines = read_tets(tets, mesh);
  if (const std::optional<MeshFault> fault = find_fault(mesh)) {
    const std::string message = fault->cause + "; copy or export the mesh again";
    if (fault->place == MeshFault::Place::kNode) particles.refuse_line(node_lines[fault->index], message);
    tets.refuse_line(tet_lines[fault->index], message);
  }

  if (!min_size) min_size = read_min_size(root, name);
  if (!min_size) min_size = smallest_aggregate(mesh);
  mesh.surface_node_diameter = kSurfaceNodeSize * *min_size;
  check_cells(mesh, *min_size);
  return {std::move(mesh), *min_size};
}

std::vector<std::string> features_left_out(const fs::path& root, const std::string& name,
                                           const SuppliedFeatures& supplied) {
  struct Feature {
    const char* key;
    const char* what;
    bool is_supplied;
    const char* remedy;
  };
  constexpr const char* kFlags = "; give specimen.facet_file, and [[regions]] by flag";
  const std::array<Feature, 5> features = {
      {{"fiberToggle", "fibres", supplied.fibres, "; give [[fibres]], which are then placed anew"},
       {"multiMatToggle", "several materials", supplied.materials, kFlags},
       {"interlayerToggle", "interlayers of another material", supplied.materials, kFlags},
       {"rfToggle", "random fields", supplied.random_field, "; give a [random_field]"},
       {"periodicToggle", "periodic boundaries", false, ""}}};
  std::vector<std::string> warnings;
  for (const std::string& settings : files_named(root, name, ".cwPar")) {
    const std::string path = fs::path(name) / settings;
    for (DataFile file(root, path); file.next_line();) {
      for (const auto& [key, feature, is_supplied, remedy] : features) {
        const std::optional<std::string> value = setting_of(file, key);
        if (is_supplied || (value != "on" && value != "yes" && value != "true" && value != "1")) continue;
        warnings.push_back(
            fmt::format("{}:{}: the mesh was made with {} ({}), which the job leaves out; its results are those of a "
                        "plain specimen of the one [material]{}",
                        path, file.line(), feature, key, remedy));
      }
    }
  }
  return warnings;
}

}  // namespace ldpm
