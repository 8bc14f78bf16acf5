// What becomes of the cohesion of a facet that has slid or cracked. Friction and Fracture ask one of these classes.
#if defined(LDPM_COHESION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LDPM_COHESION_INL
#undef LDPM_COHESION_INL
#else
#define LDPM_COHESION_INL
#endif

#include "core/laws/ldpm/mechanisms.h"
#include "core/laws/simd/quick_math-inl.h"
#include "core/mechanics/fragment_law.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

// The paper's law: a facet has all of its cohesion whenever it is closed.
struct KeptCohesion {
  static constexpr std::size_t kHistory = 2;  // Fracture's own
  static constexpr bool kFeelsConfinement = false;

  KeptCohesion() = default;
  KeptCohesion(const ElasticParameters& /*elastic*/, double /*cohesion*/, const CohesionParameters& /*loss*/) {}

  HWY_INLINE static Real left_of(Real strength, const FacetGroup& /*group*/, std::size_t /*row*/) { return strength; }
  HWY_INLINE static Real grip(Real whole, const FacetGroup& /*group*/, std::size_t /*row*/) { return whole; }
  HWY_INLINE static Flags or_worn(Flags flags, const FacetGroup& /*group*/, std::size_t /*row*/) { return flags; }
  HWY_INLINE void slide(FacetGroup& /*group*/, std::size_t /*row*/, Real /*excess*/) const {}
  HWY_INLINE static Real crack(FacetGroup& /*group*/, std::size_t /*row*/, Real exponent, Real /*tail_rate*/) {
    return quick_exp(exponent);
  }
};

// Our addition: cohesion is lost for good, as a closed facet slides or an open one softens. Confinement slows the loss.
class LostCohesion {
 public:
  static constexpr std::size_t kHistory = KeptCohesion::kHistory + 1;  // and the share that is lost
  static constexpr bool kFeelsConfinement = true;

  LostCohesion(const ElasticParameters& elastic, double cohesion, const CohesionParameters& loss)
      : cohesion_(all(cohesion)),
        half_length_(all(loss.characteristic_length / 2)),
        slowing_(all(1 / loss.confinement_ratio)),
        tail_share_(all(loss.tail_share)),
        inverse_alpha_(all(1 / elastic.alpha)),
        crack_friction_(loss.crack_friction) {}

  HWY_INLINE static Real left_of(Real strength, const FacetGroup& group, std::size_t row) {
    return hn::NegMulAdd(strength, load(lost(group, row), group.lane), strength);
  }

  // What is left of the `whole` cohesion of a closed facet, with the friction of the crack that it has become.
  HWY_INLINE Real grip(Real whole, const FacetGroup& group, std::size_t row) const {
    const Real left = left_of(whole, group, row);
    if (HWY_LIKELY(crack_friction_ == 0)) return left;
    const Real opening = load(group.history[row * kHistory], group.lane);
    const Real slip_squared =
        hn::Max(inverse_alpha_ * load(group.history[row * kHistory + 1], group.lane), shear_squared(group.strain[row]));
    const Real reach = group.length * all(1 / kPartedJump);
    const Real parted = hn::Min(all(1), reach * reach * hn::MulAdd(opening, opening, slip_squared));
    const Real friction = all(crack_friction_) * positive_part(hn::Neg(group.stress[row].n));
    return hn::MulAdd(parted, hn::Min(whole - left, friction), left);
  }

  HWY_INLINE static Flags or_worn(Flags flags, const FacetGroup& group, std::size_t row) {
    return hn::Or(flags, load(lost(group, row), group.lane) > zero());
  }

  // The shear stress passed the strength by `excess`, so the facet has slid by ℓ·excess/(α·E0). A slip of
  // ℓs·σs/(2·α·E0) leaves 1/e of the cohesion.
  HWY_INLINE void slide(FacetGroup& group, std::size_t row, Real excess) const {
    const Real scale = half_length_ * hn::MulAdd(slowing_, group.confinement, cohesion_ * group.strength);
    const Real decay = quick_exp(hn::Neg(excess * group.length / scale));
    const Real before = load(lost(group, row), group.lane);
    const Flags closed = group.strain[row].n <= zero();
    store(hn::IfThenElse(closed, hn::MulAdd(all(1) - decay, all(1) - before, before), before), lost(group, row),
          group.lane);
  }

  // Softening has reached this `exponent` of Eq. 19, and its tail `tail_rate` times that. Returns the share of an open
  // facet's strength that is left in all.
  HWY_INLINE Real crack(FacetGroup& group, std::size_t row, Real exponent, Real tail_rate) const {
    const Real quick = quick_exp(exponent);
    const Real share = hn::MulAdd(tail_share_, quick_exp(tail_rate * exponent) - quick, quick);
    const Flags open = group.strain[row].n > zero();
    const Real most = hn::Max(load(lost(group, row), group.lane), hn::IfThenElseZero(open, all(1) - share));
    store(most, lost(group, row), group.lane);
    return all(1) - most;
  }

 private:
  HWY_INLINE static Lanes& lost(const FacetGroup& group, std::size_t row) {
    return group.history[row * kHistory + KeptCohesion::kHistory];
  }

  Real cohesion_;
  Real half_length_;
  Real slowing_;
  Real tail_share_;
  Real inverse_alpha_;
  double crack_friction_;
};

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
