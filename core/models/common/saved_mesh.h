#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "core/geometry/mesostructure.h"

namespace ldpm {

// The file in which a job's check leaves the mesh that it generated, so that the run need not generate it again.
// Nothing depends on it but time.
class SavedMesh {
 public:
  SavedMesh() = default;  // saves nothing
  // `job` is any text that tells this job from all others.
  SavedMesh(std::filesystem::path file, const std::string& job);

  // Gives up quietly if the file cannot be written.
  void save(const Mesostructure& mesh) const;
  // Empty if the file is missing or damaged, or is of another job or another version of ldpm.
  std::optional<Mesostructure> load() const;

 private:
  std::filesystem::path file_;
  std::string owner_;  // the version and the job
};

}  // namespace ldpm
