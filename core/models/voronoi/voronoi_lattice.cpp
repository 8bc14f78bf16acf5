#include "core/models/voronoi/voronoi_lattice.h"

#include <fmt/core.h>
#include "core/models/struts/strut_check.h"

namespace ldpm {
namespace {

constexpr double kMostNuclei = 200'000;
// CHOLMOD's indices have 32 bits, and it stores about 1.42 times the entries that are foreseen at that size.
constexpr double kMostFactorEntries = 0x1p31 / 1.45;
constexpr double kLongestContact = 2.4;  // over ℓmin; a saturated packing has none above 2, save along its walls

// The part of a specimen that has cells.
struct Filling {
  Vec3 extent;
  double solid_share;

  // Saturated spheres fill 38% of space, and the walls draw a few more.
  double nuclei(double distance) const {
    const Vec3 cells = extent / distance + 0.55 * Vec3{1, 1, 1};
    return 0.71 * cells.x * cells.y * cells.z * solid_share;
  }

  bool is_within_limits(double distance, bool is_solved) const {
    const double cut = nuclei(distance) * distance / std::max({extent.x, extent.y, extent.z});
    return nuclei(distance) <= kMostNuclei &&
           (!is_solved || factor_entries(nuclei(distance), cut) <= kMostFactorEntries);
  }
};

// How far an adaptive run will refine is not known, so only the cells that it starts with count.
void check_cell_count(const CompiledJob& job, const Filling& filling) {
  const NucleusSpacing& voronoi = job.voronoi.spacing;
  const bool is_solved = !job.is_mesh_only;
  const double distance = voronoi.adaptive ? voronoi.coarse : voronoi.fine;
  if (filling.is_within_limits(distance, is_solved)) return;
  double enough = distance;
  while (!filling.is_within_limits(enough, is_solved)) enough *= 1.01;
  enough *= 1.02;  // Seeds scatter.
  const double digit = std::pow(10, std::floor(std::log10(enough)) - 1);
  const double nuclei = filling.nuclei(distance);
  throw InputError::at_key(voronoi.adaptive ? "voronoi.coarse_distance" : "voronoi.min_distance",
                           fmt::format("gives about {:.0f} cells, {}; raise it to {:g} mm, or {}", nuclei,
                                       nuclei > kMostNuclei ? fmt::format("over the limit of {:.0f}", kMostNuclei)
                                                            : "too many to factorise in so thick a specimen",
                                       digit * std::ceil(enough / digit),
                                       voronoi.adaptive ? "use a smaller specimen" : "set voronoi.adaptive"));
}

}  // namespace

double factor_entries(double cells, double cut) { return 330 * cells * std::sqrt(cut); }

double estimate_nuclei(const CompiledJob& job) {
  const NucleusSpacing& voronoi = job.voronoi.spacing;
  const Shape& shape = job.specimen.shape.value();
  const ShapeMeasures measures = measures_of(shape);
  const Bounds box = domain_of(shape, job.specimen.options.coarsening.fine_part).bounds;
  const Vec3 extent = box.high - box.low;
  const double width = std::min({measures.least_width, extent.x, extent.y, extent.z});
  if (width <= 0)
    throw InputError::at_key("elastic.lattice_box", "holds none of the specimen; move it onto the specimen");
  if (width < 2 * (voronoi.adaptive ? voronoi.coarse : voronoi.fine)) {
    throw InputError::at_key(voronoi.adaptive ? "voronoi.coarse_distance" : "voronoi.min_distance",
                             fmt::format("must be at most {:g} mm, half the least width of the lattice", width / 2));
  }
  for (const MaterialSpec& material : job.materials) {
    if (!job.is_elastic) check_strut(material, material.elastic.normal_modulus, kLongestContact * voronoi.fine);
  }
  const Vec3 whole = measures.bounds.high - measures.bounds.low;
  const Filling filling{extent, measures.volume / (whole.x * whole.y * whole.z)};
  check_cell_count(job, filling);
  return filling.nuclei(voronoi.fine);
}

VoronoiLattice build_voronoi(const CompiledJob& job, const Mesostructure& carrier) {
  const Shape& shape = job.specimen.shape.value();
  VoronoiLattice model{.domain = std::holds_alternative<Polyhedron>(shape)
                                     ? domain_of(carrier)
                                     : domain_of(shape, job.specimen.options.coarsening.fine_part),
                       .spacing = job.voronoi.spacing,
                       .threshold = job.voronoi.threshold,
                       .seed = job.seed,
                       .elastic = job.is_elastic};
  for (const MaterialSpec& material : job.materials)
    model.laws.push_back(std::get<ConfinementShearParameters>(material.law));
  model.first_nuclei = scatter_nuclei(model.domain, model.spacing, model.seed);
  return model;
}

}  // namespace ldpm
