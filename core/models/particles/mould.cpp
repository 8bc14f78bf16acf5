#include "core/models/particles/mould.h"

#include <memory>

#include "core/geometry/cells/voronoi_domain.h"
#include "core/geometry/surface/indexed_surface.h"

namespace ldpm {
namespace {

Mould mould_within(Surface surface) {
  const auto skin = std::make_shared<const IndexedSurface>(std::move(surface));
  return {skin->bounds(), [=](const Vec3& point) { return skin->encloses(point); }};
}

Mould mould_for(Shape shape) {
  if (auto* solid = std::get_if<Polyhedron>(&shape)) return mould_within(std::move(solid->surface));
  std::vector<Slit> slits = domain_of(shape).slits;
  std::visit(
      [](auto& whole) {
        if constexpr (requires { whole.notches; }) whole.notches.clear();
      },
      shape);
  const VoronoiDomain domain = domain_of(shape);
  return {domain.bounds, [=](const Vec3& point) { return domain.contains(point); }, std::move(slits)};
}

}  // namespace

std::vector<FibreDose> doses_of(const CompiledJob& job, const MaterialMap* map) {
  std::vector<FibreDose> doses;
  for (const FibreSpec& given : job.fibres) {
    if (given.dose.volume_fraction == 0 || job.is_elastic) continue;
    FibreDose& dose = doses.emplace_back(given.dose);
    if (given.region && map != nullptr)
      dose.region = [map, region = *given.region](const Vec3& point) { return map->holds(region, point); };
  }
  return doses;
}

Mould mould_of(const CompiledJob& job, const Model& model) {
  constexpr double kLeastShare = 0.02;  // Below it, drawing the fibres would take too long.
  Mould mould;
  if (job.specimen.shape) {
    mould = mould_for(*job.specimen.shape);
  } else {
    const Specimen specimen(model.mesh, model.bodies);
    mould = mould_within({specimen.positions(), specimen.boundary()});
  }
  for (const FibreSpec& given : job.fibres) {
    if (FibreSampler(given.dose, mould).fitting_share() < kLeastShare)
      given.key.refuse("length",
                       "is so long that hardly a fibre fits into the specimen; shorten it, or set sawn = true");
  }
  return mould;
}

}  // namespace ldpm
