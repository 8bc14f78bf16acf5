// The normal stress of compressed facets: Cusatis et al. 2011, section 4.2.2.
#if defined(LDPM_COMPACTION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LDPM_COMPACTION_INL
#undef LDPM_COMPACTION_INL
#else
#define LDPM_COMPACTION_INL
#endif

#include <hwy/contrib/math/math-inl.h>

#include "core/material/concrete.h"
#include "core/material/facet_group-inl.h"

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
        coupling_(all(compaction.deviatoric_coupling)) {}

  template <class VolumetricStrain>
  HWY_INLINE void update(FacetGroup& group, VolumetricStrain&& volumetric_strain_of) const {
    RowList yielding;
    for (std::size_t row = 0; row < group.rows; ++row) {
      const Real last = group.last_stress[row].n;
      const Real modulus = hn::IfThenElse(hn::Neg(last) < yield_stress_, modulus_, densified_modulus_);  // Eq. 25
      group.stress[row].n = hn::Min(hn::MulAdd(modulus, group.strain[row].n - group.last_strain[row].n, last), zero());
      yielding.add_if_any(hn::Neg(group.stress[row].n) > yield_stress_, row);
    }
    for (const std::size_t row : yielding) {
      const Real limit = boundary(group.strain[row].n, volumetric_strain_of(row));
      group.stress[row].n = hn::Max(group.stress[row].n, hn::Neg(limit));
    }
  }

  // The energy per volume that unloading would give back: along Ed down to σc0, then along E0.
  HWY_INLINE Real energy(Real stress) const {
    const Real intact = hn::Max(stress, hn::Neg(yield_stress_));
    return all(0.5) * (intact * intact / modulus_ + (stress * stress - intact * intact) / densified_modulus_);
  }

 private:
  // Eq. 23, and Eq. 24 in its later form with Hc1 and κc3.
  HWY_INLINE Real boundary(Real normal, Real volumetric) const {
    const Real deviatoric = normal - volumetric;
    const Real ratio = hn::Abs(deviatoric) / nonzero(positive_part(hn::Neg(volumetric)) + strain_offset_);
    const Real hardening =
        residual_hardening_ + fading_hardening_ / hn::MulAdd(damage_, positive_part(ratio - threshold_), all(1));
    const Real compaction = hn::Neg(hn::MulAdd(coupling_, deviatoric, volumetric));
    const Real collapse = positive_part(hn::Min(compaction, rehardening_strain_) - yield_strain_);
    const Real linear = hn::MulAdd(collapse, hardening, yield_stress_);
    const Real exponent = positive_part(compaction - rehardening_strain_) * hardening / linear;
    return linear * hn::Exp(kTag, hn::Min(exponent, all(40)));  // Far above any elastic stress, and finite.
  }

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
};

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
