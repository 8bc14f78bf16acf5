// The facet law for granular rock; see docs/rock.md.
#if defined(LDPM_ROCK_LAW_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LDPM_ROCK_LAW_INL
#undef LDPM_ROCK_LAW_INL
#else
#define LDPM_ROCK_LAW_INL
#endif

#include "core/laws/elastic/elastic_law-inl.h"
#include "core/laws/ldpm/compaction-inl.h"
#include "core/laws/ldpm/fracture-inl.h"
#include "core/laws/ldpm/friction-inl.h"
#include "core/laws/rock/rock.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

class RockLaw {
 public:
  using Parameters = RockParameters;
  static constexpr std::size_t kHistory = KeptCohesion::kHistory;

  explicit RockLaw(const Parameters& parameters)
      : elastic_(parameters.elastic),
        compaction_(parameters.elastic, parameters.compaction),
        friction_(parameters.elastic, parameters.fracture.shear_strength, parameters.friction),
        fracture_(parameters.elastic, parameters.fracture),
        modulus_(all(parameters.elastic.normal_modulus)),
        closure_(all(parameters.fissure_closure)),
        fissure_opening_(all(parameters.fissure_opening)) {}

  template <class Tets>
  HWY_INLINE void update(FacetGroup& group, const Tets& tets) const {
    compress(group, tets);
    friction_.update(group, KeptCohesion());
    fracture_.update(group, {});
  }

  HWY_INLINE Real normal_energy(Real stress) const { return compaction_.energy(stress); }
  HWY_INLINE Real shear_energy(const FacetVector& stress) const { return elastic_.shear_energy(stress); }

 private:
  // Eq. 6, with tension positive. Fissures close with the facet's own strain, and pores collapse as concrete's do.
  template <class Tets>
  HWY_INLINE void compress(FacetGroup& group, const Tets& tets) const {
    const Real fissure_strain = fissure_opening_ / group.length;
    RowList yielding;
    for (std::size_t row = 0; row < group.rows; ++row) {
      const Real strain = hn::Min(group.strain[row].n, zero());
      const Real closing = modulus_ * hn::Min(strain + fissure_strain, closure_ * strain);
      group.stress[row].n = hn::Max(compaction_.elastic_trial(group, row), closing);
      yielding.add_if_any(compaction_.may_yield(group.stress[row].n), row);
    }
    for (const std::size_t row : yielding) {
      const Real limit = compaction_.boundary(group.strain[row].n, tets.of_row(row), fissure_strain);
      group.stress[row].n = hn::Max(group.stress[row].n, hn::Neg(limit));
    }
  }

  ElasticLaw elastic_;
  Compaction compaction_;
  Friction friction_;
  Fracture<KeptCohesion> fracture_;
  Real modulus_;
  Real closure_;
  Real fissure_opening_;
};

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
