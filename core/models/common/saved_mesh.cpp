#include "core/models/common/saved_mesh.h"

#include <sstream>

#include "common/files.h"
#include "common/version.h"
#include "core/base/state_archive.h"

namespace ldpm {
namespace {

template <class Archive, class Mesh>
void transfer(Archive&& archive, Mesh& mesh) {
  auto& [positions, diameters, tets, surface_node_diameter, tessellation] = mesh;  // A new member must not be missed.
  archive(positions, diameters, tets, surface_node_diameter, tessellation);
}

// The file's first line.
std::string seal_of(const std::string& owner, const std::string& content) {
  return std::to_string(std::hash<std::string>()(owner + content)) + '\n';
}

}  // namespace

SavedMesh::SavedMesh(std::filesystem::path file, const std::string& job)
    : file_(std::move(file)), owner_(version() + job) {}

void SavedMesh::save(const Mesostructure& mesh) const {
  if (file_.empty()) return;
  std::ostringstream stream;
  transfer(cereal::PortableBinaryOutputArchive(stream), mesh);
  const std::string content = std::move(stream).str();
  try {
    replace_file(file_, seal_of(owner_, content) + content, Durability::kSurvivesCrash);
  } catch (const std::system_error&) {
    return;  // A full disk is no fault of the job.
  }
}

std::optional<Mesostructure> SavedMesh::load() const {
  std::string bytes;
  try {
    bytes = read_file(file_);
  } catch (const std::system_error&) {
    return std::nullopt;
  }
  std::string content = bytes.substr(bytes.find('\n') + 1);
  if (!bytes.starts_with(seal_of(owner_, content))) return std::nullopt;
  std::istringstream stream(std::move(content));
  Mesostructure mesh;
  transfer(cereal::PortableBinaryInputArchive(stream), mesh);
  return mesh;
}

}  // namespace ldpm
