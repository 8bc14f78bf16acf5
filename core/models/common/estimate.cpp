#include "core/models/common/estimate.h"

#include <algorithm>

#include "core/geometry/import/stl.h"
#include "core/models/common/result_size.h"
#include "ldpm/v1/report.pb.h"

namespace ldpm {
namespace {

constexpr double kBaseBytes = 15.3e6;
constexpr double kBytesPerElasticTet = 3600;
constexpr double kBytesPerRow = 280;  // The curve stays in memory.

// Of reading the specimen's STL file, if it has one, and meshing its surface anew.
Needs surface_needs(const v1::Specimen& specimen, const std::filesystem::path& inputs) {
  constexpr double kBytesPerTriangle = 560;
  constexpr double kSecondsPerTriangle = 2e-5;
  constexpr double kCopiesOfText = 3;
  if (specimen.shape() != v1::Specimen::SHAPE_STL) return {};
  const std::string bytes = read_input(inputs, specimen.file(), kMaxStlBytes);
  const double triangles = static_cast<double>(parse_stl(bytes, specimen.file()).size()) / 3;
  return {.bytes = std::max(kBytesPerTriangle * triangles, kCopiesOfText * static_cast<double>(bytes.size())),
          .seconds = kSecondsPerTriangle * triangles};
}

}  // namespace

v1::Estimate estimate_from(const Needs& needs, const SpecimenPreview& specimen, const v1::JobSpec& job,
                           const std::filesystem::path& inputs) {
  const Needs surface = surface_needs(job.specimen(), inputs);
  constexpr double kSecondsPerElasticTet = 1e-4;
  v1::Estimate estimate;
  estimate.set_particles(std::llround(needs.particles));
  estimate.set_nodes(std::llround(needs.nodes));
  estimate.set_facets(std::llround(needs.facets));
  estimate.set_steps(std::llround(needs.steps));
  estimate.set_memory_bytes(std::llround(kBaseBytes + surface.bytes + needs.bytes + kBytesPerRow * needs.rows +
                                         kBytesPerElasticTet * specimen.elastic_tets));
  estimate.set_cpu_seconds(surface.seconds + needs.seconds + kSecondsPerElasticTet * specimen.elastic_tets);
  estimate.set_result_bytes(std::llround(estimated_result_bytes(needs, specimen, job)));
  return estimate;
}

}  // namespace ldpm
