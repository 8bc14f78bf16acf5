// The pull-out law of Schauffert and Cusatis 2012.
#include "core/elements/fibres/pull_kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/elements/fibres/pull_kernel.cpp"
#include <hwy/foreach_target.h>

#include "core/elements/facets/edge_mechanics-inl.h"
#include "core/laws/simd/quick_math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

HWY_INLINE Triple times(Real factor, const Triple& v) { return {factor * v.x, factor * v.y, factor * v.z}; }

// As the law of the facets has just seen it.
HWY_INLINE EdgeStrain strain_after_creep(const PullBundle& fibres, std::size_t lane, const FacetState& facets) {
  const auto index = hn::LoadU(hn::RebindToSigned<Tag>(), &fibres.strain_index[lane]);
  const auto part = [&](int k) HWY_ATTR { return hn::GatherIndex(kTag, facets.edge_strains[0][k].data(), index); };
  return {{part(0), part(1), part(2)}, {part(3), part(4), part(5)}};
}

// The inelastic part of the facet's jump. Fibres act only where a crack is open, so a closed facet that slides has
// none.
HWY_INLINE Triple opening_of(const PullBundle& fibres, std::size_t lane, const FacetVector& strain,
                             const FacetState& facets) {
  const auto index = hn::LoadU(hn::RebindToSigned<Tag>(), &fibres.stress_index[lane]);
  const auto stress = [&](int k) HWY_ATTR { return hn::GatherIndex(kTag, facets.stresses[0][k].data(), index); };
  const Real shear_compliance = load(fibres.facet_compliances[1], lane);
  const Real normal = hn::IfThenElseZero(
      strain.n > zero(), positive_part(hn::NegMulAdd(load(fibres.facet_compliances[0], lane), stress(0), strain.n)));
  const FacetVector slip{zero(), hn::NegMulAdd(shear_compliance, stress(1), strain.m),
                         hn::NegMulAdd(shear_compliance, stress(2), strain.l)};
  const Real share = hn::Min(all(1), all(kMostSlipPerOpening) * normal / nonzero(hn::Sqrt(shear_squared(slip))));
  return times(load(fibres.edges.length, lane), {normal, share * slip.m, share * slip.l});
}

// On one side, of this embedded length, when it has slipped so far for the first time.
HWY_INLINE Real pull_out_force(const FibreLaw& law, Real slip, Real length) {
  const Real sliding =
      hn::NegMulAdd(hn::MulAdd(all(law.slip_per_square), length, all(law.slip_per_length)), length, slip);
  const Real debonding =
      hn::Sqrt(all(law.debonding_factor) * hn::MulAdd(all(law.kind.bond_stress), slip, all(law.kind.debonding_energy)));
  const Real rubbing = all(law.friction) * positive_part(length - positive_part(sliding)) *
                       positive_part(hn::MulAdd(all(law.hardening), sliding, all(1)));
  return hn::IfThenElse(hn::And(sliding<zero(), length> zero()), debonding, rubbing);
}

// Between two unit vectors. Their difference keeps the digits of a small angle.
HWY_INLINE Real angle_between(const Triple& a, const Triple& b) {
  const Triple chord = difference(a, b);
  const Real sine_squared = hn::Min(all(0.25) * dot(chord, chord), all(1));  // of half the angle
  const Real quarter_tangent = hn::Sqrt(sine_squared) / (all(1) + hn::Sqrt(all(1) - sine_squared));
  return all(std::numbers::pi) * PowerOfTwo(quick_log2_of_angle(nonzero(quarter_tangent))).value();
}

// The force of one fibre across a crack with this opening, in the lanes where it `pulls`.
HWY_INLINE Triple bridge(const FibreLaw& law, const Triple& opening, Flags pulls, PullBundle& fibres,
                         std::size_t lane) {
  constexpr double kUnbreakable = 1e30;  // N
  const Triple direction = load(fibres.direction, lane);
  const Real spall = load(fibres.spall, lane);
  const Triple span = difference(opening, times(all(-2) * spall, direction));
  const Real reach = hn::Sqrt(dot(span, span));
  // That is reach − 2·spall, without the loss of digits.
  const Real slip = positive_part(hn::MulAdd(all(4) * spall, dot(opening, direction), dot(opening, opening)) /
                                  nonzero(reach + spall + spall));
  pulls = hn::And(pulls, slip > zero());

  // The sides are two springs in series. One that the force would take past its curve softens to the secant there.
  const Real trial = slip / (load(fibres.compliances[0], lane) + load(fibres.compliances[1], lane));
  Flags goes = hn::FirstN(kTag, 0);
  Real compliance = zero();
  for (int side = 0; side < 2; ++side) {
    const Real old = load(fibres.compliances[side], lane);
    const Real limit = pull_out_force(law, old * trial, load(fibres.lengths[side], lane) - spall);
    const Flags softens = hn::And(pulls, limit < trial);
    goes = hn::Or(goes, hn::And(softens, limit <= zero()));
    const Real secant = hn::IfThenElse(hn::AndNot(goes, softens), old * trial / nonzero(limit), old);
    store(secant, fibres.compliances[side], lane);
    compliance += secant;
  }
  const Triple heading = times(all(1) / nonzero(reach), span);
  const Real angle = angle_between(heading, direction);
  const Real snubbed = slip / compliance * quick_exp(all(law.kind.snubbing) * angle);
  const Real breaking = all(std::min(kUnbreakable, law.kind.area() * law.kind.strength)) *
                        quick_exp(all(-law.kind.rupture_weakening) * angle);
  goes = hn::Or(goes, hn::And(pulls, snubbed > breaking));
  const Real force = hn::IfThenElseZero(hn::AndNot(goes, pulls), snubbed);
  store(hn::IfThenElse(goes, all(1), load(fibres.is_gone, lane)), fibres.is_gone, lane);
  store(force * all(1 / law.kind.area()), fibres.stress, lane);
  store(hn::Max(spall, load(fibres.spall_per_force, lane) * force * heading.x), fibres.spall, lane);
  return times(force, heading);
}

void pull_fibres(std::span<const FibreLaw> laws, const Chunk& chunk, const FacetState& facets, const NodeVector* motion,
                 ChunkPulls& pulls, NodeVector* forces) {
  const std::size_t strain_count = chunk.strain_count();
  Real twice_work = zero();
  Real twice_stored = zero();
  for (std::size_t i = 0; i < pulls.bundles.size(); ++i) {
    PullBundle& fibres = pulls.bundles[i];
    for (std::size_t lane = 0; lane < fibres.count; lane += kWidth) {
      const auto exchange = [&](const Triple& value, std::array<Lanes, 3>& kept) HWY_ATTR {
        const Triple old = load(kept, lane);
        store(value.x, kept[0], lane);
        store(value.y, kept[1], lane);
        store(value.z, kept[2], lane);
        return old;
      };
      EdgeFrame frame(fibres.edges, lane);
      const ImposedStrains imposed(chunk, pulls.strain_shares, strain_count, i, lane);
      const Triple arm = load(fibres.arm, lane);
      FacetVector strain = frame.follow(motion, facets.mode).at(arm);
      strain.n -= imposed.strain(motion);
      if (HWY_UNLIKELY(!facets.creep.empty())) strain = strain_after_creep(fibres, lane, facets).at(arm);
      const Triple whole = opening_of(fibres, lane, strain, facets);
      const Real width = hn::Sqrt(dot(whole, whole));
      const Triple opening = times(positive_part(all(1) - all(kFibreSlack) / nonzero(width)), whole);
      const Flags taut = hn::And(width > all(kFibreSlack), load(fibres.is_gone, lane) == zero());
      const Triple force = times(load(fibres.weight, lane), bridge(laws[fibres.kind], opening, taut, fibres, lane));

      const Real length = load(fibres.edges.length, lane);
      const Triple now{strain.n, strain.m, strain.l};
      const Triple change = difference(now, exchange(now, fibres.last_strain));
      twice_work = hn::MulAdd(length, dot(force, change) + dot(exchange(force, fibres.last_force), change), twice_work);
      twice_stored += dot(force, opening);
      EdgeResultant resultant;
      resultant.add(arm, length, {force.x, force.y, force.z});
      frame.add_forces(resultant, forces);
      imposed.add_forces(resultant, forces);
    }
  }
  pulls.work += hn::GetLane(hn::SumOfLanes(kTag, twice_work)) / 2;
  pulls.stored = hn::GetLane(hn::SumOfLanes(kTag, twice_stored)) / 2;
}

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ldpm {

HWY_EXPORT(pull_fibres);

void pull_fibres(std::span<const FibreLaw> laws, const Chunk& chunk, const FacetState& facets, const NodeVector* motion,
                 ChunkPulls& pulls, NodeVector* forces) {
  HWY_DYNAMIC_DISPATCH(pull_fibres)(laws, chunk, facets, motion, pulls, forces);
}

}  // namespace ldpm
#endif
