// What follows from how fast and how far the cells of an edge part.

#if defined(LDPM_PARTING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LDPM_PARTING_INL
#undef LDPM_PARTING_INL
#else
#define LDPM_PARTING_INL
#endif

#include <hwy/contrib/math/math-inl.h>

#include "core/elements/facets/edge_mechanics-inl.h"
#include "core/mechanics/rate_effect.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

// Gives the group its rate, and retires the edges that have parted for good. Their strain then stays as it was.
HWY_INLINE void follow_parting(const FacetMode& mode, const std::array<Lanes, 6>& stored, PartingBundle& parting,
                               EdgeStrain& strain, FacetGroup& group) {
  // In the edge's lengths. Pressed cells keep their facets for longer, as contact spheres do not fill the volume.
  constexpr double kOpenReach = 0.5;
  constexpr double kPressedReach = 1;
  constexpr double kMostTwist = 1;  // rad
  const std::size_t lane = group.lane;
  const EdgeStrain last{{load(stored[0], lane), load(stored[1], lane), load(stored[2], lane)},
                        {load(stored[3], lane), load(stored[4], lane), load(stored[5], lane)}};
  const Triple middle{all(0.5), zero(), zero()};
  const FacetVector now = strain.at(middle);
  if (mode.rate_sensitivity > 0) {
    const FacetVector before = last.at(middle);
    const Triple change{now.n - before.n, now.m - before.m, now.l - before.l};
    const Real old = load(parting.speed, lane);
    const Real speed =
        hn::MulAdd(all(1 / kRateSteps),
                   hn::MulSub(hn::Sqrt(dot(change, change)), group.length * all(mode.per_reference_travel), old), old);
    store(speed, parting.speed, lane);
    group.rate = hn::MulAdd(all(mode.rate_sensitivity),
                            hn::Log(kTag, speed + hn::Sqrt(hn::MulAdd(speed, speed, all(1)))), all(1));
    group.strength *= group.rate;
  }
  if (!mode.is_corotational) return;
  const Real open = positive_part(now.n);
  const Real reach_squared =
      hn::IfThenElse(now.n > zero(), all(kOpenReach * kOpenReach), all(kPressedReach * kPressedReach));
  const Flags was_retired = load(parting.is_retired, lane) > zero();
  const Flags has_parted = hn::Or(hn::MulAdd(open, open, shear_squared(now)) > reach_squared,
                                  dot(strain.twist, strain.twist) > all(kMostTwist * kMostTwist));
  const Flags retired = hn::Or(was_retired, has_parted);
  store(hn::IfThenElseZero(retired, all(1)), parting.is_retired, lane);
  const auto keep = [&](const Triple& old, Triple& value) HWY_ATTR {
    value = {hn::IfThenElse(was_retired, old.x, value.x), hn::IfThenElse(was_retired, old.y, value.y),
             hn::IfThenElse(was_retired, old.z, value.z)};
  };
  keep(last.stretch, strain.stretch);
  keep(last.twist, strain.twist);
}

HWY_INLINE void unload_retired(const PartingBundle& parting, FacetGroup& group) {
  const Flags retired = load(parting.is_retired, group.lane) > zero();
  if (hn::AllFalse(kTag, retired)) return;
  for (std::size_t row = 0; row < group.rows; ++row) {
    FacetVector& stress = group.stress[row];
    stress = {hn::IfThenZeroElse(retired, stress.n), hn::IfThenZeroElse(retired, stress.m),
              hn::IfThenZeroElse(retired, stress.l)};
  }
}

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
