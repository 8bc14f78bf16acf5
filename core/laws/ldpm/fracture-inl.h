// Facets in tension: Cusatis et al. 2011, section 4.2.1.
#if defined(LDPM_FRACTURE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LDPM_FRACTURE_INL
#undef LDPM_FRACTURE_INL
#else
#define LDPM_FRACTURE_INL
#endif

#include <cmath>

#include "core/laws/ldpm/cohesion-inl.h"
#include "core/laws/ldpm/mechanisms.h"
#include "core/laws/simd/quick_math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

// A row's history starts with the largest εN, and the largest α·εT².
template <class Cohesion>
class Fracture {
 public:
  static constexpr std::size_t kHistory = Cohesion::kHistory;

  Fracture(const ElasticParameters& elastic, const FractureParameters& fracture)
      : modulus_(all(elastic.normal_modulus)),
        compliance_(all(1 / elastic.normal_modulus)),
        alpha_(all(elastic.alpha)),
        inverse_alpha_(all(1 / elastic.alpha)),
        twice_strength_(all(2 * fracture.tensile_strength)),
        shear_weight_(all(4 * elastic.alpha * std::pow(fracture.tensile_strength / fracture.shear_strength, 2))),
        characteristic_length_(all(fracture.characteristic_length)),
        exponent_(all(fracture.softening_exponent)),
        unloading_factor_(all(fracture.unloading_factor)) {}

  // Updates the history of every facet, and overwrites the stress of those in tension.
  HWY_INLINE void update(FacetGroup& group, const Cohesion& cohesion) const {
    Effective effective[kMaxRows];
    RowList open;
    RowList softening;
    for (std::size_t row = 0; row < group.rows; ++row) {
      remember_maxima(group, row, effective[row]);
      open.add_if_any(group.strain[row].n > zero(), row);
    }
    for (const std::size_t row : open) {
      load_elastically(group, row, effective[row]);
      const Flags past_limit = effective[row].max_strain * modulus_ > effective[row].strength;
      softening.add_if_any(hn::And(Cohesion::or_worn(past_limit, group, row), group.strain[row].n > zero()), row);
    }
    // The transcendentals go in passes of their own: as one chain they would be bound by latency.
    const Real tensile_softening =
        (modulus_ + modulus_) * group.rate * group.length / (characteristic_length_ - group.length);
    for (const std::size_t row : softening)
      effective[row].softening = log_of_tension_share(group.strain[row], effective[row]);
    for (const std::size_t row : softening) {
      effective[row].softening =
          tensile_softening * PowerOfTwo(exponent_ * effective[row].softening).value();  // Eq. 22
    }
    const Real tail_rate =
        (characteristic_length_ - group.length) / hn::MulSub(all(kTailLength), characteristic_length_, group.length);
    for (const std::size_t row : softening) soften(group, row, cohesion, tail_rate, effective[row]);
    for (const std::size_t row : open) resolve(group.strain[row], effective[row], group.stress[row]);
  }

 private:
  struct Effective {
    Real shear_squared;  // α·εT²
    Real strain;         // ε
    Real last_strain;
    Real max_strain;  // εmax, or its square until load_elastically
    Real last_stress;
    Real strength;   // σ0, then σbt
    Real softening;  // H0, and the steps towards it
  };

  HWY_INLINE void remember_maxima(FacetGroup& group, std::size_t row, Effective& effective) const {
    Lanes* history = group.history + row * kHistory;
    effective.shear_squared = alpha_ * shear_squared(group.strain[row]);
    const Real max_normal = hn::Max(load(history[0], group.lane), group.strain[row].n);
    const Real max_shear_squared = hn::Max(load(history[1], group.lane), effective.shear_squared);
    store(max_normal, history[0], group.lane);
    store(max_shear_squared, history[1], group.lane);
    effective.max_strain = hn::MulAdd(max_normal, max_normal, max_shear_squared);
  }

  // Eq. 17, and Eq. 21 rationalised so that pure tension is not 0/0.
  HWY_INLINE void load_elastically(const FacetGroup& group, std::size_t row, Effective& effective) const {
    const Real normal = group.strain[row].n;
    const FacetVector& strain = group.last_strain[row];
    const FacetVector& stress = group.last_stress[row];
    effective.strain = hn::Sqrt(hn::MulAdd(normal, normal, effective.shear_squared));
    effective.max_strain = hn::Sqrt(effective.max_strain);
    effective.last_strain = hn::Sqrt(hn::MulAdd(alpha_, shear_squared(strain), strain.n * strain.n));
    effective.last_stress = hn::Sqrt(hn::MulAdd(inverse_alpha_, shear_squared(stress), stress.n * stress.n));
    const Real root = hn::Sqrt(hn::MulAdd(shear_weight_, effective.shear_squared, normal * normal));
    effective.strength = nonzero(twice_strength_ * group.strength * effective.strain / nonzero(hn::Abs(normal) + root));
  }

  // log2 of the 2ω/π of Eq. 20, through tan(ω/2), which stays between 0 and 1.
  HWY_INLINE static Real log_of_tension_share(const FacetVector& strain, const Effective& effective) {
    const Real half_tangent = strain.n / nonzero(effective.strain + hn::Sqrt(effective.shear_squared));
    return quick_log2_of_angle(nonzero(half_tangent));
  }

  // Eq. 19, and the strain that reloading waits for (Fig. 4c).
  HWY_INLINE void soften(FacetGroup& group, std::size_t row, const Cohesion& cohesion, Real tail_rate,
                         Effective& effective) const {
    const Real excess = positive_part(effective.max_strain / effective.strength - compliance_);
    effective.strength *= cohesion.crack(group, row, hn::Neg(effective.softening * excess), tail_rate);
    const Real reloading = unloading_factor_ * hn::NegMulAdd(effective.strength, compliance_, effective.max_strain);
    effective.strength = hn::IfThenZeroElse(effective.strain < reloading, effective.strength);
    effective.last_strain = hn::Max(effective.last_strain, reloading);
  }

  // Eq. 18.
  HWY_INLINE void resolve(const FacetVector& strain, const Effective& effective, FacetVector& stress) const {
    const Real trial = hn::MulAdd(modulus_, effective.strain - effective.last_strain, effective.last_stress);
    const Real secant = hn::Min(positive_part(trial), effective.strength) / nonzero(effective.strain);
    const Real shear_secant = alpha_ * secant;
    const Flags open = strain.n > zero();
    stress = {hn::IfThenElse(open, secant * strain.n, stress.n),
              hn::IfThenElse(open, shear_secant * strain.m, stress.m),
              hn::IfThenElse(open, shear_secant * strain.l, stress.l)};
  }

  Real modulus_;
  Real compliance_;
  Real alpha_;
  Real inverse_alpha_;
  Real twice_strength_;
  Real shear_weight_;  // 4α/rst²
  Real characteristic_length_;
  Real exponent_;
  Real unloading_factor_;
};

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
