#pragma once

#include <filesystem>
#include <functional>

#include "core/models/common/estimate.h"

namespace ldpm {

// A specimen that is meshed and not solved.
struct MeshReport {
  Summary figures;
  std::function<void(const std::filesystem::path& results, Summary& summary)> write_tables;  // may be empty
  std::function<void(const std::filesystem::path& results)> write_grids;
};

// All that sets one model apart, but for its keys. Faults are thrown as InputError.
class ModelFamily {
 public:
  virtual ~ModelFamily() = default;

  // Finds what faults it can in about a second. If it generates the mesh, it saves it.
  virtual Estimate examine(const CompiledJob& job, const SavedMesh& saved) const = 0;
  virtual std::unique_ptr<Model> build(const CompiledJob& job, const SavedMesh& saved) const = 0;
  virtual MeshReport mesh(const CompiledJob& job, const SavedMesh& saved) const = 0;
};

const ModelFamily& concrete_family();
const ModelFamily& rock_family();
const ModelFamily& strut_family();
const ModelFamily& voronoi_family();

}  // namespace ldpm
