#pragma once

#include "core/models/common/saved_mesh.h"
#include "core/models/compiled_job.h"

namespace ldpm {

// What can be known of a specimen in about a second.
struct SpecimenPreview {
  SizeEstimate size;
  std::optional<Mesostructure> mesh;  // if it is imported or small
  Vec3 extent;                        // mm
  double elastic_tets = 0;
  Bounds bounds;  // only if there is no mesh
};

// A mesh that the preview generates is saved, and the build takes it from there.
SpecimenPreview preview_specimen(const CompiledJob& job, const SavedMesh& saved);
Mesostructure build_specimen(const CompiledJob& job, const SavedMesh& saved);

}  // namespace ldpm
