// The shear stress of compressed facets: Cusatis et al. 2011, section 4.2.3.
#if defined(LDPM_FRICTION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LDPM_FRICTION_INL
#undef LDPM_FRICTION_INL
#else
#define LDPM_FRICTION_INL
#endif

#include "core/laws/ldpm/cohesion-inl.h"
#include "core/laws/ldpm/mechanisms.h"
#include "core/laws/simd/quick_math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

class Friction {
 public:
  Friction(const ElasticParameters& elastic, double cohesion, const FrictionParameters& friction)
      : modulus_(all(elastic.shear_modulus())),
        cohesion_(all(cohesion)),
        final_(all(friction.final)),
        transient_strength_(all((friction.initial - friction.final) * friction.transition_stress)),
        decay_(all(friction.transition_stress > 0 ? std::numbers::log2e / friction.transition_stress : 0)) {}

  // Sets the shear stresses, given the normal ones.
  template <class Cohesion>
  HWY_INLINE void update(FacetGroup& group, const Cohesion& loss) const {
    const Real whole = cohesion_ * group.strength;
    RowList past_cohesion;
    for (std::size_t row = 0; row < group.rows; ++row) {
      FacetVector& stress = group.stress[row];
      stress.m = hn::MulAdd(modulus_, group.strain[row].m - group.last_strain[row].m, group.last_stress[row].m);
      stress.l = hn::MulAdd(modulus_, group.strain[row].l - group.last_strain[row].l, group.last_stress[row].l);
      const Flags closed = group.strain[row].n <= zero();
      const Real cohesion = Cohesion::left_of(whole, group, row);
      past_cohesion.add_if_any(hn::And(closed, shear_squared(stress) > cohesion * cohesion), row);
    }
    for (const std::size_t row : past_cohesion) {
      FacetVector& stress = group.stress[row];
      const Real limit = strength(loss.grip(whole, group, row), stress.n);
      const Real trial = nonzero(hn::Sqrt(shear_squared(stress)));
      const Real scale = hn::Min(all(1), limit / trial);
      loss.slide(group, row, positive_part(trial - limit));
      stress.m *= scale;
      stress.l *= scale;
    }
  }

 private:
  // Eq. 26, with exp(x) − 1 so that a very large σN0 loses no digits.
  HWY_INLINE Real strength(Real cohesion, Real normal_stress) const {
    return cohesion -
           hn::MulAdd(transient_strength_, PowerOfTwo(decay_ * normal_stress).less_one(), final_ * normal_stress);
  }

  Real modulus_;
  Real cohesion_;
  Real final_;
  Real transient_strength_;
  Real decay_;
};

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
