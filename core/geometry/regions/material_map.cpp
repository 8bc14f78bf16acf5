#include "core/geometry/regions/material_map.h"

#include <algorithm>
#include <cmath>

#include "core/geometry/import/facet_flags.h"

namespace ldpm {
namespace {

bool crosses(const Interface::Planes& planes, const Vec3& from, const Vec3& to) {
  const auto side = [&](const Vec3& point) {
    const double height = dot(planes.normal, point) - planes.offset;
    return planes.spacing ? std::floor(height / *planes.spacing) : height < 0 ? -1 : 0;
  };
  return side(from) != side(to);
}

bool leads_out(const MaterialMap& map, const Interface& joint, const Vec3& from, const Vec3& to) {
  return map.holds(joint.first, from) && !map.holds(joint.first, to) && (!joint.second || map.holds(*joint.second, to));
}

}  // namespace

bool Region::contains(const Vec3& point, std::optional<std::uint32_t> own_flag) const {
  if (flag && *flag != (own_flag ? *own_flag : flags->at(point))) return false;
  return std::ranges::all_of(criteria, [&](const auto& is_met) { return is_met(point); });
}

bool MaterialMap::holds(int region, const Vec3& point) const {
  if (region == kRest) return region_at(point) == kRest;
  return regions[region].contains(point) && material_at(point) <= region + 1;
}

int MaterialMap::region_at(const Vec3& point) const {
  int region = static_cast<int>(regions.size()) - 1;
  while (region > kRest && !regions[region].contains(point)) --region;
  return region;
}

MaterialIndex MaterialMap::material_at(const Vec3& point, std::optional<std::uint32_t> own_flag) const {
  std::size_t index = regions.size();
  while (index > 0 && !(regions[index - 1].has_material && regions[index - 1].contains(point, own_flag))) --index;
  return index;
}

MaterialIndex MaterialMap::material_between(const Vec3& from, const Vec3& to,
                                            std::optional<std::uint32_t> own_flag) const {
  for (std::size_t i = interfaces.size(); i-- > 0;) {
    const Interface& joint = interfaces[i];
    const bool is_in_it = joint.planes ? crosses(*joint.planes, from, to)
                                       : leads_out(*this, joint, from, to) || leads_out(*this, joint, to, from);
    if (is_in_it) return 1 + regions.size() + i;
  }
  return material_at((from + to) / 2, own_flag);
}

}  // namespace ldpm
