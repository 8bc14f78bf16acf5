#include "core/models/common/estimate.h"

#include <algorithm>

#include "core/geometry/import/stl.h"
#include "core/models/common/step_estimate.h"
#include "core/models/voronoi/voronoi_spec.h"
#include "core/elements/facets/facet_kernel.h"
#include "ldpm/v1/report.pb.h"

namespace ldpm {
namespace {

constexpr double kBaseBytes = 15.3e6;
constexpr double kBytesPerElasticTet = 3600;
constexpr double kBytesPerRow = 280;  // The curve stays in memory.

struct Needs {
  double particles;
  double nodes;
  double facets;
  double steps;
  double bytes;
  double seconds;
};

v1::Estimate estimate_from(const Needs& needs, const SpecimenPreview& specimen) {
  constexpr double kSecondsPerElasticTet = 1e-4;
  v1::Estimate estimate;
  estimate.set_particles(std::llround(needs.particles));
  estimate.set_nodes(std::llround(needs.nodes));
  estimate.set_facets(std::llround(needs.facets));
  estimate.set_steps(std::llround(needs.steps));
  estimate.set_memory_bytes(std::llround(kBaseBytes + needs.bytes + kBytesPerElasticTet * specimen.elastic_tets));
  estimate.set_cpu_seconds(needs.seconds + kSecondsPerElasticTet * specimen.elastic_tets);
  return estimate;
}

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

double seconds_per_facet_update() {
  const std::string_view set = instruction_set();
  return set == "AVX3" ? 4.6e-9 : set == "AVX2" ? 9e-9 : 20e-9;
}

}  // namespace

v1::Estimate explicit_estimate(const v1::JobSpec& job, const SpecimenPreview& specimen,
                               const std::filesystem::path& inputs) {
  constexpr double kMostDrawnFacets = 1.2e6;  // The compact snapshot's buffers stop growing here.
  const double tets = specimen.size.tets;
  const bool has_struts = job.material().law() == v1::Material::LAW_CONFINEMENT_SHEAR;
  const double facets = (has_struts ? 1.25 : 12) * tets;
  const double steps = estimated_steps(job, specimen);
  const double updates =
      facets * (has_struts ? 3 : 1) * (job.solver().elastic() ? 0.45 : 1) + 2 * specimen.elastic_tets;
  const double lattice_bytes = (has_struts ? 250 : 72) * facets + 25 * std::min(12 * tets, kMostDrawnFacets);
  const Needs surface = surface_needs(job.specimen(), inputs);
  return estimate_from({specimen.size.particles, specimen.size.nodes, facets, steps,
                        surface.bytes + lattice_bytes + kBytesPerRow * estimated_rows(job, specimen),
                        surface.seconds + 18e-6 * tets + seconds_per_facet_update() * updates * steps},
                       specimen);
}

v1::Estimate static_estimate(const v1::JobSpec& job, const SpecimenPreview& specimen, double fine_cells) {
  constexpr double kAdaptiveShare = 0.35;  // of the fine cells, by the end of a notched beam's test
  const Vec3& extent = specimen.extent;
  const double cells = fine_cells * (job.voronoi().adaptive() ? kAdaptiveShare : 1);
  const double cut = fine_cells * job.voronoi().min_distance() / std::max({extent.x, extent.y, extent.z});
  const double entries = factor_entries(cells, cut);
  const double ramps = ramp_count(job);
  const double chosen = job.solver().has_steps() ? static_cast<double>(job.solver().steps()) : 29 + ramps;
  const double steps = job.output().mesh_only() ? 0 : std::max(chosen, ramps);
  const double solves = (job.solver().elastic() ? 1 : 16) * steps;
  return estimate_from({cells, cells, 6.5 * cells, steps, 5e6 + 20e3 * cells + 9.5 * entries + kBytesPerRow * steps,
                        2e-4 * cells + solves * entries * (1e-9 + 2e-12 * cut)},
                       specimen);
}

double factor_entries(double cells, double cut) { return 330 * cells * std::sqrt(cut); }

std::string memory_advice(const v1::JobSpec& job) {
  const v1::Specimen::Shape shape = job.specimen().shape();
  std::string advice = shape == v1::Specimen::SHAPE_IMPORTED ? "use a coarser mesh as specimen.mesh"
                       : is_voronoi(job)                     ? "use a smaller specimen or a larger voronoi.min_distance"
                       : job.mix().sizes().empty()           ? "use a smaller specimen or a larger mix.min_size"
                                                   : "use a smaller specimen, or drop the finest of mix.sizes";
  if (shape == v1::Specimen::SHAPE_STL) advice += ", or fewer triangles in specimen.file";
  if (!job.elastic().meshes().empty()) advice += ", or fewer tets in elastic.meshes";
  return advice;
}

}  // namespace ldpm
