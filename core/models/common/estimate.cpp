#include "core/models/common/estimate.h"

#include <algorithm>

namespace ldpm {

Estimate estimate_from(const Needs& needs, const SpecimenPreview& specimen, const CompiledJob& job) {
  constexpr double kBaseBytes = 19e6;
  constexpr double kBytesPerElasticTet = 3600;
  constexpr double kSecondsPerElasticTet = 1e-4;
  constexpr double kBytesPerRow = 280;  // The curve stays in memory.
  // Of reading the specimen's STL file, if it has one, and meshing its surface anew.
  constexpr double kBytesPerTriangle = 560;
  constexpr double kSecondsPerTriangle = 2e-5;
  constexpr double kCopiesOfText = 3;
  const double triangles = job.specimen.file_triangles;
  const double surface_bytes = std::max(kBytesPerTriangle * triangles, kCopiesOfText * job.specimen.file_bytes);
  Needs whole = needs;
  whole.bytes = kBaseBytes + surface_bytes + needs.bytes + kBytesPerRow * needs.rows +
                kBytesPerElasticTet * specimen.elastic_tets;
  whole.seconds = kSecondsPerTriangle * triangles + needs.seconds + kSecondsPerElasticTet * specimen.elastic_tets;
  return {whole, estimated_result_bytes(needs, specimen, job), specimen.mesh && !job.is_mesh_only};
}

}  // namespace ldpm
