#include "core/models/common/strains.h"

#include <algorithm>
#include <cmath>
#include <memory>

#include "common/invariant.h"
#include "core/geometry/surface/indexed_surface.h"

namespace ldpm {
namespace {

constexpr double kExponentialReach = 10;  // in depths

using Function = std::function<double(const Vec3&)>;

Function depth_below(Face face, double most, const Specimen& specimen) {
  if (face <= Face::kTop) {
    const int axis = static_cast<int>(face) / 2;
    const double level = (static_cast<int>(face) % 2 == 0 ? specimen.bounds().low : specimen.bounds().high)[axis];
    return [=](const Vec3& point) { return std::abs(point[axis] - level); };
  }
  const auto skin =
      std::make_shared<const IndexedSurface>(Surface{specimen.positions(), specimen.faces({.face = face})});
  return [=](const Vec3& point) { return skin->distance_to(point, most); };
}

Function profile_of(const StrainSpec& given, const Specimen& specimen) {
  if (!given.face) return [](const Vec3&) { return 1.0; };
  const bool is_exponential = given.profile == StrainSpec::Profile::kExponential;
  const int power = given.profile == StrainSpec::Profile::kParabolic ? 2 : 1;
  const double scale = given.depth;
  const Function depth = depth_below(*given.face, (is_exponential ? kExponentialReach : 1) * scale, specimen);
  return [=](const Vec3& point) {
    const double share = depth(point) / scale;
    return is_exponential ? std::exp(-share) : std::pow(std::max(0.0, 1 - share), power);
  };
}

double largest_strain(const RigSpec& rig) {
  double largest = 0;
  for (const StageSpec& stage : rig.stages) {
    for (const ActionSpec& action : stage.actions) {
      double most = action.history.empty() ? 1 : 0;
      for (const double multiple : action.history) most = std::max(most, std::abs(multiple));
      if (action.sets(ActionSpec::Quantity::kStrain)) largest = std::max(largest, most * std::abs(action.target));
    }
  }
  return largest;
}

// A thousandth of what a wholly restrained specimen would store and carry, before it would crack.
void set_floors(const CompiledJob& job, const Specimen& specimen, SolverSettings& settings) {
  constexpr double kShare = 1e-3;
  const double modulus = job.materials[0].elastic.normal_modulus;
  const double strain = largest_strain(job.test.own);
  const double stress = std::min(modulus * strain, job.is_elastic ? HUGE_VAL : job.materials[0].tensile_strength);
  settings.least_energy = kShare * stress * strain * specimen.volume() / 2;
  settings.least_load = std::sqrt(kShare) * stress * specimen.volume() / specimen.size().z;
}

}  // namespace

void set_up_strains(const CompiledJob& job, const Specimen& specimen, Model& model) {
  LDPM_ASSERT(model.loading.imposed_strains.size() == job.test.own.strains.size());
  for (const StrainSpec& given : job.test.own.strains) {
    Function share = profile_of(given, specimen);
    if (given.region) {
      share = [whole = share, map = model.material_map, region = *given.region](const Vec3& point) {
        return map.holds(region, point) ? whole(point) : 0;
      };
    }
    if (std::ranges::none_of(model.inner_points, [&](const Vec3& point) { return share(point) > 0; }))
      given.key.refuse("name", "reaches no node of the specimen; check its region, face and depth");
    const Dof dof = model.loading.imposed_strains[model.strains.size()];
    model.strains.push_back({dof, share});
    for (ElasticPart& part : model.bodies.parts) {
      if (!part.is_of_specimen) continue;
      std::vector<float>& shares = part.strains.emplace_back(ElasticPart::Strain{dof}).shares;
      for (const Tet& tet : part.tets)
        shares.push_back(static_cast<float>(share(centroid_of(model.bodies.positions, tet))));
    }
  }
  set_floors(job, specimen, model.settings);
}

}  // namespace ldpm
