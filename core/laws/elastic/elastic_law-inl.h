// The energy of a facet: Cusatis et al. 2011, Eq. 14.
#if defined(LDPM_ELASTIC_LAW_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LDPM_ELASTIC_LAW_INL
#undef LDPM_ELASTIC_LAW_INL
#else
#define LDPM_ELASTIC_LAW_INL
#endif

#include "core/base/elasticity.h"
#include "core/laws/simd/facet_group-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

class ElasticLaw {
 public:
  explicit ElasticLaw(const ElasticParameters& parameters)
      : normal_(all(parameters.normal_modulus)), shear_(all(parameters.shear_modulus())) {}

  // The energy per volume that unloading would give back.
  HWY_INLINE Real normal_energy(Real stress) const { return all(0.5) * stress * stress / normal_; }
  HWY_INLINE Real shear_energy(const FacetVector& stress) const { return all(0.5) * shear_squared(stress) / shear_; }

 private:
  Real normal_;
  Real shear_;
};

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
