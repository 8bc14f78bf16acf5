#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/base/elasticity.h"
#include "core/geometry/mesostructure.h"
#include "spec/messages.h"

// The entries of elastic.meshes, with their files. Faults are thrown as InputError.
namespace ldpm {

struct ElasticMeshFile {
  std::string key;
  Mesostructure mesh;          // in mm, where the job puts it
  ElasticConstants constants;  // NaN where they are left to the lattice
  std::vector<std::string> warnings;
};

// Given the specimen's extent, it refuses a mesh whose size is so far from it that the unit must be wrong.
ElasticMeshFile read_elastic_mesh(const v1::JobSpec& resolved, int index, const std::filesystem::path& inputs,
                                  const std::optional<Vec3>& specimen_extent);

// Checks what can be checked before the specimen has its mesh, and returns the number of tets in the files.
double preview_elastic_meshes(const v1::JobSpec& resolved, const std::filesystem::path& inputs,
                              const Vec3& specimen_extent);

// What the job leaves out of its meshes, or had to assume: of the elastic ones, and of an imported specimen.
std::vector<std::string> mesh_file_warnings(const v1::JobSpec& resolved, const std::filesystem::path& inputs);

}  // namespace ldpm
