// The normal stress of compressed facets: Cusatis et al. 2011, section 4.2.2.
#if defined(LDPM_COMPACTION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LDPM_COMPACTION_INL
#undef LDPM_COMPACTION_INL
#else
#define LDPM_COMPACTION_INL
#endif

#include "core/laws/ldpm/mechanisms.h"
#include "core/laws/simd/quick_math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

class Compaction {
 public:
  Compaction(const ElasticParameters& elastic, const CompactionParameters& compaction)
      : modulus_(all(elastic.normal_modulus)),
        densified_modulus_(all(compaction.densified_modulus)),
        yield_stress_(all(compaction.yield_stress)),
        yield_strain_(all(compaction.yield_stress / elastic.normal_modulus)),
        rehardening_strain_(all(compaction.rehardening_onset) * yield_strain_),
        strain_offset_(all(compaction.volumetric_offset) * yield_strain_),
        residual_hardening_(all(compaction.residual_hardening)),
        fading_hardening_(all(compaction.hardening - compaction.residual_hardening)),
        threshold_(all(compaction.deviatoric_threshold)),
        damage_(all(compaction.deviatoric_damage)),
        coupling_(all(compaction.deviatoric_coupling)),
        steepening_(all(compaction.rehardening_coefficient)) {}

  // Eq. 25.
  HWY_INLINE Real elastic_trial(const FacetGroup& group, std::size_t row) const {
    const Real last = group.last_stress[row].n;
    const Real modulus = hn::IfThenElse(hn::Neg(last) < yield_stress_, modulus_, densified_modulus_);
    return hn::Min(hn::MulAdd(modulus, group.strain[row].n - group.last_strain[row].n, last), zero());
  }

  // The boundary is never below σc0, so other facets need not work it out.
  HWY_INLINE Flags may_yield(Real stress) const { return hn::Neg(stress) > yield_stress_; }

  // Eq. 23, and Eq. 24 in its later form with Hc1 and κc3. `slack` is a strain that does not count towards it.
  HWY_INLINE Real boundary(Real normal, Real volumetric, Real slack) const {
    const Real deviatoric = normal - volumetric;
    const Real compaction = hn::Neg(hn::MulAdd(coupling_, deviatoric, volumetric)) - slack;
    const Real ratio = hn::Abs(deviatoric) / nonzero(positive_part(hn::Neg(volumetric)) + strain_offset_);
    const Real hardening =
        residual_hardening_ + fading_hardening_ / hn::MulAdd(damage_, positive_part(ratio - threshold_), all(1));
    const Real collapse = positive_part(hn::Min(compaction, rehardening_strain_) - yield_strain_);
    const Real linear = hn::MulAdd(collapse, hardening, yield_stress_);
    const Real exponent = positive_part(compaction - rehardening_strain_) * steepening_ * hardening / linear;
    return linear * quick_exp(hn::Min(exponent, all(40)));  // Far above any elastic stress, and finite.
  }

  // The energy per volume that unloading would give back: along Ed down to σc0, then along E0.
  HWY_INLINE Real energy(Real stress) const {
    const Real intact = hn::Max(stress, hn::Neg(yield_stress_));
    return all(0.5) * (intact * intact / modulus_ + (stress * stress - intact * intact) / densified_modulus_);
  }

 private:
  Real modulus_;
  Real densified_modulus_;
  Real yield_stress_;
  Real yield_strain_;
  Real rehardening_strain_;
  Real strain_offset_;
  Real residual_hardening_;
  Real fading_hardening_;
  Real threshold_;
  Real damage_;
  Real coupling_;
  Real steepening_;
};

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
