#include "core/mechanics/crack_patch.h"

#include <algorithm>

namespace ldpm {

Damage damage_of(const Vec3& strain, const Vec3& stress, double length, const ElasticParameters& elastic) {
  const double shear_modulus = elastic.shear_modulus();
  const Vec3 inelastic =
      strain - Vec3{stress.x / elastic.normal_modulus, stress.y / shear_modulus, stress.z / shear_modulus};
  if (strain.x <= 0) {
    return {.compaction = static_cast<float>(std::max(0.0, -inelastic.x)),
            .compactive_strain = static_cast<float>(norm(strain))};
  }
  return {.opening = static_cast<float>(length * norm(inelastic)),
          .normal_opening = static_cast<float>(length * std::max(0.0, inelastic.x)),
          .total_opening = static_cast<float>(length * norm(strain))};
}

std::uint32_t CrackPatch::add_point(const Vec3& point, const Vec3& displacement) {
  append(patch_.points, point);
  append(displacements_, displacement);
  return patch_.point_count() - 1;
}

void CrackPatch::add_triangle(const Triangle& points, const Damage& damage) {
  patch_.corners.insert(patch_.corners.end(), points.begin(), points.end());
  damage_.push_back(damage);
}

Patch CrackPatch::finish() && {
  constexpr std::pair<const char*, float Damage::*> kFields[] = {{"crack_opening", &Damage::opening},
                                                                 {"normal_opening", &Damage::normal_opening},
                                                                 {"compaction", &Damage::compaction},
                                                                 {"total_opening", &Damage::total_opening},
                                                                 {"compactive_strain", &Damage::compactive_strain}};
  patch_.point_fields.push_back({"displacement", 3, std::move(displacements_)});
  for (const auto& [name, member] : kFields) {
    std::vector<float> values;
    for (const Damage& damage : damage_) values.push_back(damage.*member);
    patch_.element_fields.push_back({name, 1, std::move(values)});
  }
  return std::move(patch_);
}

}  // namespace ldpm
