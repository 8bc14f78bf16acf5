#include "tests/core/oracle/scalar_struts.h"

#include <algorithm>
#include <map>
#include <numbers>

#include "core/geometry/cells/tessellation.h"
#include "core/geometry/tet_strain.h"
#include "core/mechanics/motion.h"

namespace ldpm {

constexpr double kRight = std::numbers::pi / 2;

OracleBoundary::OracleBoundary(const ConfinementShearParameters& parameters) : p_(parameters), corner_(0) {
  for (double step = 0.01; step > 1e-13; step /= 10) {
    while (hyperbola(corner_ - step) > 0 && hyperbola(corner_ - step) < cap(corner_ - step)) corner_ -= step;
  }
}

double OracleBoundary::hyperbola(double angle) const {
  const double t = p_.tensile_strength;
  const double mu = p_.asymptote_slope;
  const double apex = t / 2 * (std::pow(p_.shear_strength / (mu * t), 2) - 1);
  const double a = p_.elastic.alpha * std::pow(std::cos(angle) / mu, 2) - std::pow(std::sin(angle), 2);
  const double b = (t + apex) * std::sin(angle);
  const double c = t * (t + 2 * apex);
  return c / (b + std::sqrt(b * b + a * c));
}

double OracleBoundary::cap(double angle) const {
  return p_.crushing_strength /
         std::hypot(std::sin(angle), std::sqrt(p_.elastic.alpha / p_.cap_aspect) * std::cos(angle));
}

double OracleBoundary::strength(double angle) const { return angle > corner_ ? hyperbola(angle) : cap(angle); }

double OracleBoundary::at(double angle, double strain, double max_strain, double modulus, double length,
                          double confinement) const {
  const double alpha = p_.elastic.alpha;
  const double kt = 2 * modulus / (2 * modulus * p_.tensile_energy / std::pow(p_.tensile_strength, 2) / length - 1);
  const double ks =
      2 * alpha * modulus / (2 * alpha * modulus * p_.shear_energy / std::pow(p_.shear_strength, 2) / length - 1);
  const double nt = std::log(kt / (kt - ks)) / std::log(1 - corner_ / kRight);
  const double slope = angle <= corner_
                           ? p_.hardening * (1 - std::pow((angle + kRight) / (corner_ + kRight), p_.hardening_exponent))
                           : -kt / (1 + std::max(0.0, -confinement / p_.confinement_strain)) *
                                 (1 - std::pow((angle - kRight) / (corner_ - kRight), nt));
  const double driving = std::lerp(max_strain, strain, std::clamp(angle / corner_, 0.0, 1.0));
  const double initial = strength(angle);
  return initial * std::exp(slope / initial * std::max(0.0, driving - initial / modulus));
}

ScalarStruts::ScalarStruts(const Mesostructure& mesh, const ConfinementShearParameters& parameters,
                           double aggregate_stiffness)
    : mesh_(mesh), alpha_(parameters.elastic.alpha), boundary_(parameters), slopes_(mesh.tets.size()) {
  std::map<std::pair<NodeIndex, NodeIndex>, Strut> by_edge;
  for (std::size_t tet = 0; tet < mesh.tets.size(); ++tet) {
    gradients_.push_back(shape_gradients(mesh.positions, mesh.tets[tet]));
    for (const Facet& facet : facets_of(mesh, mesh.tets[tet])) {
      Strut& strut = by_edge.try_emplace(std::minmax(facet.from, facet.to), Strut{facet.from, facet.to}).first->second;
      const Vec3 n = normalized(mesh.positions[facet.to] - mesh.positions[facet.from]);
      strut.area += facet.projected_area;
      strut.contact += facet.projected_area * (facet.centroid - dot(facet.centroid - facet.corners[2], n) * n);
      if (strut.tets.empty() || strut.tets.back() != tet) strut.tets.push_back(tet);
    }
  }
  for (auto& [edge, strut] : by_edge) {
    const double length = norm(mesh.positions[strut.to] - mesh.positions[strut.from]);
    const double aggregate = (mesh.diameters[strut.from] + mesh.diameters[strut.to]) / 2;
    strut.contact = strut.contact / strut.area;
    strut.modulus = parameters.elastic.normal_modulus * length / (aggregate / aggregate_stiffness + length - aggregate);
    struts_.push_back(strut);
  }
}

void ScalarStruts::update(std::span<const double> displacements, std::span<double> forces) {
  std::ranges::fill(forces, 0);
  for (std::size_t tet = 0; tet < slopes_.size(); ++tet) {
    slopes_[tet] = {};
    for (int k = 0; k < 12; ++k)
      slopes_[tet][k % 3] += displacements[dof_of(mesh_.tets[tet][k / 3], k % 3)] * gradients_[tet][k / 3];
  }
  for (Strut& strut : struts_) {
    const Vec3 from_arm = strut.contact - mesh_.positions[strut.from];
    const Vec3 to_arm = strut.contact - mesh_.positions[strut.to];
    const double length = norm(from_arm - to_arm);
    const Vec3 n = (from_arm - to_arm) / length;
    double confinement = 0;
    for (const std::size_t tet : strut.tets) {
      const auto& [x, y, z] = slopes_[tet];
      confinement +=
          (x.x + y.y + z.z - dot(n, {dot(x, n), dot(y, n), dot(z, n)})) / 2 / static_cast<double>(strut.tets.size());
    }
    const Vec3 jump =
        (Motion(displacements, strut.to).at(to_arm) - Motion(displacements, strut.from).at(from_arm)) / length;
    const double normal = dot(jump, n);
    const Vec3 slip = jump - normal * n;
    const double shear = std::sqrt(alpha_) * norm(slip);
    const double strain = std::hypot(normal, shear);
    strut.max_normal = std::max(strut.max_normal, normal);
    strut.max_shear = std::max(strut.max_shear, shear);
    const double bound = boundary_.at(std::atan2(normal, shear), strain, std::hypot(strut.max_normal, strut.max_shear),
                                      strut.modulus, length, confinement);
    strut.stress = std::clamp(strut.stress + strut.modulus * (strain - strut.strain), 0.0, bound);
    strut.strain = strain;
    if (strain == 0) continue;
    const Vec3 force = strut.area * strut.stress / strain * (normal * n + alpha_ * slip);
    for (int axis = 0; axis < 3; ++axis) {
      forces[dof_of(strut.to, axis)] += force[axis];
      forces[dof_of(strut.from, axis)] -= force[axis];
      forces[dof_of(strut.to, 3 + axis)] += cross(to_arm, force)[axis];
      forces[dof_of(strut.from, 3 + axis)] -= cross(from_arm, force)[axis];
    }
  }
}

}  // namespace ldpm
