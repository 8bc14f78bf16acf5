#include "tests/core/oracle/oracle_facet.h"

#include <algorithm>
#include <numbers>

namespace ldpm {
namespace {

double bracket(double x) { return std::max(x, 0.0); }
double shear_of(const Vec3& v) { return std::sqrt(v.y * v.y + v.z * v.z); }
double effective(double normal, double shear, double weight) {
  return std::sqrt(normal * normal + weight * shear * shear);
}

// Eq. 21 as printed, with its limit in pure tension.
double strength(const auto& p, double omega) {
  const double ratio = p.fracture.shear_strength / p.fracture.tensile_strength;
  const double sine = std::sin(omega);
  const double term = 2 * p.elastic.alpha * (1 - sine * sine) / (ratio * ratio);
  if (term < 1e-8) return p.fracture.tensile_strength;
  return p.fracture.tensile_strength * (-sine + std::sqrt(sine * sine + 2 * term)) / term;
}

CohesionParameters loss_of(const ConcreteParameters& p) { return p.cohesion; }
CohesionParameters loss_of(const RockParameters& /*p*/) { return {}; }

Vec3 fracture(const auto& p, OracleFacet& facet, double length, const Vec3& strain) {
  const double modulus = p.elastic.normal_modulus;
  const double alpha = p.elastic.alpha;
  const double now = effective(strain.x, shear_of(strain), alpha);  // Eq. 17
  const double before = effective(facet.strain.x, shear_of(facet.strain), alpha);
  const double most = effective(facet.max_normal_strain, facet.max_shear_strain, alpha);
  const double omega = std::atan2(strain.x, std::sqrt(alpha) * shear_of(strain));  // Eq. 20
  const double limit = strength(p, omega);
  double boundary = limit;
  if (most > limit / modulus) {
    const auto left_with = [&](double characteristic_length) {
      const double softening = 2 * modulus / (characteristic_length / length - 1) *
                               std::pow(2 * omega / std::numbers::pi, p.fracture.softening_exponent);  // Eq. 22
      return std::exp(-softening * (most - limit / modulus) / limit);                                  // Eq. 19
    };
    boundary *= std::lerp(left_with(p.fracture.characteristic_length), left_with(16 * p.fracture.characteristic_length),
                          loss_of(p).tail_share);
  }
  if (loss_of(p).characteristic_length > 0) {
    facet.cohesion_left = std::min(facet.cohesion_left, boundary / limit);
    boundary = facet.cohesion_left * limit;
  }
  const double reloading = p.fracture.unloading_factor * (most - boundary / modulus);
  if (now < reloading) return {};
  const double trial =
      effective(facet.stress.x, shear_of(facet.stress), 1 / alpha) + modulus * (now - std::max(before, reloading));
  return std::clamp(trial, 0.0, boundary) / now * Vec3{strain.x, alpha * strain.y, alpha * strain.z};  // Eq. 18
}

// Eq. 24.
double hardening_modulus(const auto& p, double normal, double volumetric) {
  const CompactionParameters& c = p.compaction;
  const double offset = c.volumetric_offset * c.yield_stress / p.elastic.normal_modulus;
  const double ratio = std::abs(normal - volumetric) / std::max(bracket(-volumetric) + offset, 1e-100);
  return c.residual_hardening +
         (c.hardening - c.residual_hardening) / (1 + c.deviatoric_damage * bracket(ratio - c.deviatoric_threshold));
}

// Eq. 23.
double compressive_boundary(const ConcreteParameters& p, double /*length*/, double normal, double volumetric) {
  const CompactionParameters& c = p.compaction;
  const double onset = c.yield_stress / p.elastic.normal_modulus;
  const double compaction = -(volumetric + c.deviatoric_coupling * (normal - volumetric));
  if (compaction <= onset) return c.yield_stress;
  const double hardening = hardening_modulus(p, normal, volumetric);
  const double rehardening = c.rehardening_onset * onset;
  if (compaction <= rehardening) return c.yield_stress + (compaction - onset) * hardening;
  const double knee = c.yield_stress + (rehardening - onset) * hardening;
  return knee * std::exp((compaction - rehardening) * hardening / knee);
}

// Eq. 6 of the paper on granular rock, in its own sign: `strain` is positive in compression.
double compressive_boundary(const RockParameters& p, double length, double normal, double volumetric) {
  const CompactionParameters& c = p.compaction;
  const double strain = -normal;
  const double modulus = p.elastic.normal_modulus;
  const double offset = p.fissure_opening / length;
  const double onset = c.yield_stress / modulus;
  const double rehardening = c.rehardening_onset * onset;
  const double closing = std::max(modulus * (strain - offset), p.fissure_closure * modulus * strain);
  const double compaction = -(volumetric + c.deviatoric_coupling * (normal - volumetric)) - offset;
  if (compaction <= onset) return std::min(closing, c.yield_stress);
  const double hardening = hardening_modulus(p, normal, volumetric);
  if (compaction <= rehardening) return std::min(closing, c.yield_stress + (compaction - onset) * hardening);
  const double knee = c.yield_stress + (rehardening - onset) * hardening;
  return std::min(closing, knee * std::exp((compaction - rehardening) * c.rehardening_coefficient * hardening / knee));
}

// Eq. 26.
double shear_boundary(const auto& p, double cohesion_left, double normal_stress) {
  const auto [initial, final, transition] = p.friction;
  const double fading =
      transition > 0 ? (initial - final) * transition * (1 - std::exp(normal_stress / transition)) : 0;
  return cohesion_left * p.fracture.shear_strength + fading - final * normal_stress;
}

Vec3 compression(const auto& p, OracleFacet& facet, double length, const Vec3& strain, double boundary) {
  const double modulus =
      -facet.stress.x < p.compaction.yield_stress ? p.elastic.normal_modulus : p.compaction.densified_modulus;
  const Vec3 change = strain - facet.strain;
  const double normal = std::clamp(facet.stress.x + modulus * change.x, -boundary, 0.0);
  const Vec3 trial = facet.stress + p.elastic.shear_modulus() * change;
  const double jump = length * effective(facet.max_normal_strain, facet.max_shear_strain, 1);
  const double rubbing =
      std::min(1.0, std::pow(jump / 0.5, 2)) *
      std::min((1 - facet.cohesion_left) * p.fracture.shear_strength, -loss_of(p).crack_friction * normal);
  const double scale = std::min(1.0, (shear_boundary(p, facet.cohesion_left, normal) + rubbing) / shear_of(trial));
  if (const CohesionParameters loss = loss_of(p); loss.characteristic_length > 0) {
    const double slip = length * (1 - scale) * shear_of(trial) / p.elastic.shear_modulus();
    const double decay_slip = loss.characteristic_length *
                              (p.fracture.shear_strength + facet.confinement / loss.confinement_ratio) /
                              (2 * p.elastic.shear_modulus());
    facet.cohesion_left *= std::exp(-slip / decay_slip);
  }
  return {normal, scale * trial.y, scale * trial.z};
}

template <class Parameters>
void advance(OracleFacet& facet, const Parameters& p, double length, const Vec3& strain, double volumetric) {
  facet.max_normal_strain = std::max(facet.max_normal_strain, strain.x);
  facet.max_shear_strain = std::max(facet.max_shear_strain, shear_of(strain));
  facet.stress = strain.x > 0
                     ? fracture(p, facet, length, strain)
                     : compression(p, facet, length, strain, compressive_boundary(p, length, strain.x, volumetric));
  facet.strain = strain;
}

}  // namespace

void OracleFacet::update(const ConcreteParameters& parameters, double length, const Vec3& new_strain,
                         double volumetric_strain) {
  advance(*this, parameters, length, new_strain, volumetric_strain);
}

void OracleFacet::update(const RockParameters& parameters, double length, const Vec3& new_strain,
                         double volumetric_strain) {
  advance(*this, parameters, length, new_strain, volumetric_strain);
}

}  // namespace ldpm
