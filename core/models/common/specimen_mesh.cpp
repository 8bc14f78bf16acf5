#include "core/models/common/specimen_mesh.h"

#include <algorithm>

namespace ldpm {
namespace {

// Up to this size a check builds the mesh, so that it can refuse a mix that will not place or an edge that is too long.
constexpr double kMostPreviewNodes = 20000;

// Of the specimen's volume, roughly.
double share_in(const Bounds& box, const Bounds& specimen) {
  double share = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const double common = std::min(box.high[axis], specimen.high[axis]) - std::max(box.low[axis], specimen.low[axis]);
    share *= std::max(0.0, common) / (specimen.high[axis] - specimen.low[axis]);
  }
  return share;
}

SpecimenPreview preview_of(Mesostructure mesh) {
  const SizeEstimate size = size_of(mesh);
  const Bounds bounds = bounds_of(mesh.positions);
  return {size, std::move(mesh), bounds.high - bounds.low};
}

}  // namespace

SpecimenPreview preview_specimen(const CompiledJob& job, const SavedMesh& saved) {
  if (!job.specimen.shape) return preview_of(job.specimen.imported);
  const Shape& shape = job.specimen.meshed_shape();
  const Grading& grading = job.specimen.grading;
  const MeshOptions& options = job.specimen.options;
  SizeEstimate size = estimate_size(shape, grading, options);
  if (size.nodes <= kMostPreviewNodes) {
    Mesostructure mesh = generate_mesostructure(shape, grading, job.seed, options);
    saved.save(mesh);
    return preview_of(std::move(mesh));
  }
  check_density(shape, grading, job.seed, options);
  const Bounds bounds = measures_of(shape).bounds;
  const double all_tets = size.tets;
  const double share = share_in(options.coarsening.fine_part.value_or(bounds), bounds);
  size = {share * size.particles, share * size.nodes, share * size.tets};
  constexpr double kTetsPerCube = 10;  // of the element size; measured
  const double elastic_tets =
      kTetsPerCube * (1 - share) * measures_of(shape).volume / std::pow(options.coarsening.element_size, 3);
  const Bounds whole = measures_of(*job.specimen.shape).bounds;
  return {.size = size,
          .extent = whole.high - whole.low,
          .elastic_tets = std::min(elastic_tets, all_tets - size.tets),
          .bounds = whole};
}

Mesostructure build_specimen(const CompiledJob& job, const SavedMesh& saved) {
  const SpecimenSpec& specimen = job.specimen;
  if (!specimen.shape) return specimen.imported;
  if (std::optional<Mesostructure> mesh = saved.load()) return std::move(*mesh);
  return generate_mesostructure(specimen.meshed_shape(), specimen.grading, job.seed, specimen.options);
}

}  // namespace ldpm
