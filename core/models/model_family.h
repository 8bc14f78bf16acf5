#pragma once

#include <filesystem>
#include <functional>
#include <span>

#include "core/models/common/specimen_spec.h"
#include "core/solvers/model.h"
#include "ldpm/v1/job.pb.h"
#include "ldpm/v1/report.pb.h"

namespace ldpm {

struct Preset {
  const char* name;
  std::string keys;  // of a job, in protobuf's text format
};

// A specimen that is meshed and not solved.
struct MeshReport {
  Summary figures;
  std::function<void(const std::filesystem::path& results, Summary& summary)> write_tables;  // may be empty
  std::function<void(const std::filesystem::path& results)> write_grids;
};

// All that sets one model apart. `inputs` holds a job's uploaded files, and faults are thrown as InputError.
class ModelFamily {
 public:
  virtual ~ModelFamily() = default;

  virtual v1::Material::Law law() const = 0;
  virtual std::vector<Preset> presets() const = 0;
  // Checks its own tables, and fills them in from the preset and its defaults.
  virtual void resolve(v1::JobSpec& job, const v1::JobSpec& preset) const = 0;
  virtual Packing packing(const v1::JobSpec& resolved, const std::filesystem::path& inputs) const = 0;
  // Finds what faults it can in about a second, and adds the estimate. If it generates the mesh, it saves it.
  // Returns whether it has tried the test on a mesh.
  virtual bool examine(const v1::JobSpec& resolved, const std::filesystem::path& inputs, const SavedMesh& saved,
                       v1::Validation& verdict) const = 0;
  // Keys that can be converted only once there is a mesh are replaced in `resolved`.
  virtual std::unique_ptr<Model> build(v1::JobSpec& resolved, const std::filesystem::path& inputs,
                                       const SavedMesh& saved) const = 0;
  virtual MeshReport mesh(const v1::JobSpec& resolved, const std::filesystem::path& inputs,
                          const SavedMesh& saved) const = 0;
  // How to make a generated specimen need less memory.
  virtual const char* coarsening_advice(const v1::JobSpec& resolved) const = 0;
};

}  // namespace ldpm
