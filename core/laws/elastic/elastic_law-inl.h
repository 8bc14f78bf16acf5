// Facets that never crack or yield: Cusatis et al. 2011, Eq. 14.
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
  using Parameters = ElasticParameters;
  static constexpr std::size_t kHistory = 0;

  explicit ElasticLaw(const Parameters& parameters)
      : normal_(all(parameters.normal_modulus)), shear_(all(parameters.shear_modulus())) {}

  template <class Tets>
  HWY_INLINE void update(FacetGroup& group, const Tets& /*tets*/) const {
    const Real normal = normal_ * group.stiffness;
    const Real shear = shear_ * group.stiffness;
    for (std::size_t row = 0; row < group.rows; ++row) {
      const FacetVector& strain = group.strain[row];
      group.stress[row] = {normal * strain.n, shear * strain.m, shear * strain.l};
    }
  }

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
