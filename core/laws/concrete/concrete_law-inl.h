// The facet law of Cusatis et al. 2011, section 4.
#if defined(LDPM_CONCRETE_LAW_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LDPM_CONCRETE_LAW_INL
#undef LDPM_CONCRETE_LAW_INL
#else
#define LDPM_CONCRETE_LAW_INL
#endif

#include "core/laws/concrete/concrete.h"
#include "core/laws/elastic/elastic_law-inl.h"
#include "core/laws/elastic/elastic_range.h"
#include "core/laws/ldpm/compaction-inl.h"
#include "core/laws/ldpm/fracture-inl.h"
#include "core/laws/ldpm/friction-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

template <class Cohesion>
class ConcreteLaw {
 public:
  using Parameters = ConcreteParameters;
  static constexpr std::size_t kHistory = Cohesion::kHistory;
  static constexpr bool kFeelsConfinement = Cohesion::kFeelsConfinement;

  explicit ConcreteLaw(const Parameters& parameters)
      : elastic_(parameters.elastic),
        compaction_(parameters.elastic, parameters.compaction),
        friction_(parameters.elastic, parameters.fracture.shear_strength, parameters.friction),
        fracture_(parameters.elastic, parameters.fracture),
        cohesion_(parameters.elastic, parameters.fracture.shear_strength, parameters.cohesion) {}

  // The parabola is Eq. 21, written out.
  static ElasticRange elastic_range(const Parameters& parameters) {
    const ElasticParameters& moduli = parameters.elastic;
    return {moduli, parameters.fracture.tensile_strength / moduli.normal_modulus,
            parameters.fracture.shear_strength / moduli.shear_modulus(),
            parameters.compaction.yield_stress / moduli.normal_modulus};
  }

  // `tets.of_row(row)` gives εV. It is asked for only where pores may collapse.
  template <class Tets>
  HWY_INLINE void update(FacetGroup& group, const Tets& tets) const {
    RowList yielding;
    for (std::size_t row = 0; row < group.rows; ++row) {
      group.stress[row].n = compaction_.elastic_trial(group, row);
      yielding.add_if_any(compaction_.may_yield(group.stress[row].n), row);
    }
    for (const std::size_t row : yielding) {
      const Real limit = compaction_.boundary(group.strain[row].n, tets.of_row(row), zero());
      group.stress[row].n = hn::Max(group.stress[row].n, hn::Neg(limit));
    }
    friction_.update(group, cohesion_);
    fracture_.update(group, cohesion_);
  }

  HWY_INLINE Real normal_energy(Real stress) const { return compaction_.energy(stress); }
  HWY_INLINE Real shear_energy(const FacetVector& stress) const { return elastic_.shear_energy(stress); }

 private:
  ElasticLaw elastic_;
  Compaction compaction_;
  Friction friction_;
  Fracture<Cohesion> fracture_;
  Cohesion cohesion_;
};

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
