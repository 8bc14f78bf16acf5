#include "core/elements/facets/beam_kernel.h"

#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/elements/facets/beam_kernel.cpp"
#include <hwy/foreach_target.h>

#include "core/elements/facets/edge_mechanics-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

constexpr unsigned kAllLanes = (1U << kWidth) - 1;

HWY_INLINE Flags flags_of(unsigned bits) {
  const std::array<std::uint8_t, 8> bytes = {static_cast<std::uint8_t>(bits), static_cast<std::uint8_t>(bits >> 8)};
  return hn::LoadMaskBits(kTag, bytes.data());
}

HWY_INLINE unsigned bits_of(Flags flags) {
  std::array<std::uint8_t, 8> bytes{};
  hn::StoreMaskBits(kTag, flags, bytes.data());
  return bytes[0] | bytes[1] << 8;
}

class Limits {
 public:
  HWY_INLINE explicit Limits(const ElasticRange& range)
      : per_cracking_(all(1 / range.cracking_strain)),
        per_sliding_squared_(all(1 / (range.sliding_strain * range.sliding_strain))),
        crushing_(all(-range.crushing_strain)) {}

  // By any normal strain between the two.
  HWY_INLINE Flags are_passed(Real least, Real most, Real shear_squared, Real strength) const {
    const Real use = hn::MulAdd(positive_part(most) * per_cracking_, strength, shear_squared * per_sliding_squared_);
    return hn::Or(use >= strength * strength, least <= crushing_);
  }

  // No facet's strain is further from that at the centroid than the twist times the section's reach.
  HWY_INLINE Flags may_be_passed(const FacetVector& central, const Triple& twist, Real reach, Real strength) const {
    const Real bending = hn::MulAdd(twist.y, twist.y, twist.z * twist.z);
    const Real normal = reach * hn::Sqrt(bending);
    const Real shear =
        hn::MulAdd(reach, hn::Sqrt(hn::MulAdd(twist.x, twist.x, bending)), hn::Sqrt(shear_squared(central)));
    return are_passed(central.n - normal, central.n + normal, shear * shear, strength);
  }

  HWY_INLINE unsigned passed_on(std::span<const FacetRow> rows, std::size_t lane, const EdgeStrain& edge,
                                Real strength) const {
    Flags passed = flags_of(0);
    for (const FacetRow& row : rows) {
      const FacetVector strain = edge.at(load(row.arm, lane));
      passed = hn::Or(passed, hn::And(are_passed(strain.n, strain.n, shear_squared(strain), strength),
                                      load(row.volume, lane) > zero()));
    }
    return bits_of(passed);
  }

 private:
  Real per_cracking_;
  Real per_sliding_squared_;
  Real crushing_;
};

// The facets act as one at their centroid, and one that resists the twist. It adds twice their energy.
HWY_INLINE EdgeResultant respond(const BeamSections& sections, std::size_t lane, const FacetVector& central,
                                 const Triple& twist, Real normal, Real shear, EnergySums& twice) {
  const FacetVector stress{normal * central.n, shear * central.m, shear * central.l};
  EdgeResultant resultant;
  resultant.add(load(sections.centroid, lane), load(sections.volume, lane), stress);
  const auto [nn, mm, ll] = load(sections.squares, lane);
  const auto [ml, ln, nm] = load(sections.products, lane);
  const Real bending_m = normal * hn::MulSub(twist.y, ll, twist.z * ml);
  const Real bending_l = normal * hn::MulSub(twist.z, mm, twist.y * ml);
  const Triple torsion{shear * (twist.x * (mm + ll) - hn::MulAdd(twist.y, nm, twist.z * ln)),
                       shear * hn::MulSub(twist.y, nn, twist.x * nm), shear * hn::MulSub(twist.z, nn, twist.x * ln)};
  const auto& [force, moment] = resultant;
  twice.normal += dot({force.x, bending_m, bending_l}, {central.n, twist.y, twist.z});
  twice.shear += hn::MulAdd(force.y, central.m, hn::MulAdd(force.z, central.l, dot(torsion, twist)));
  resultant.moment = {moment.x + torsion.x, moment.y + torsion.y + bending_m, moment.z + torsion.z + bending_l};
  return resultant;
}

bool update_beams(const ElasticRange& range, const Chunk& chunk, const NodeVector* motion, ChunkState& state,
                  NodeVector* forces) {
  const Limits limits(range);
  const Real normal = all(range.moduli.normal_modulus);
  const Real shear = all(range.moduli.shear_modulus());
  const std::size_t strain_count = chunk.strain_count();
  const bool has_limits = range.has_limits();
  const bool ages = !state.creep.empty();
  const FacetMode mode = state.facets.mode;
  EnergySums twice;
  bool any_woke = false;
  std::array<Lanes, 6> strains{};
  for (std::size_t i = 0; i < chunk.bundles.size(); ++i) {
    const EdgeBundle& bundle = chunk.bundles[i];
    const BeamSections& sections = chunk.sections[i];
    if (i + 2 < chunk.bundles.size()) {
      fetch(&bundle + 2, 1);
      fetch(&sections + 2, 1);
    }
    for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
      unsigned asleep = state.asleep[i] >> lane & kAllLanes;
      if (asleep == 0) continue;
      EdgeFrame frame(bundle, lane);
      const ImposedStrains imposed(chunk, chunk.strain_shares, strain_count, i, lane);
      EdgeStrain strain = frame.follow(motion, mode);
      strain.stretch.x -= imposed.strain(motion);
      if (HWY_UNLIKELY(ages)) strain = after_creep(strain, state.creep[i], lane, state.facets.ramp);
      const FacetVector central = strain.at(load(sections.centroid, lane));
      if (has_limits) {
        auto& [most_normal, most_shear] = state.greatest_strains[i];
        store(hn::Max(load(most_normal, lane), central.n), most_normal, lane);
        store(hn::Max(load(most_shear, lane), shear_squared(central)), most_shear, lane);
        Real strength = chunk.strengths.empty() ? all(1) : load(chunk.strengths[i], lane);
        if (HWY_UNLIKELY(ages)) strength *= load(state.creep[i].strength, lane);
        unsigned waking = asleep;
        if (!state.is_whole()) {
          waking &= bits_of(limits.may_be_passed(central, strain.twist, load(sections.reach, lane), strength));
          if (waking != 0)
            waking &= limits.passed_on({&chunk.rows[bundle.first_row], bundle.rows}, lane, strain, strength);
        }
        if (HWY_UNLIKELY(waking != 0)) {
          any_woke = true;
          asleep &= ~waking;
          strain.exchange(strains, lane);
          for (; waking != 0; waking &= waking - 1) state.wake(i, lane + std::countr_zero(waking), strains);
        }
      }
      const Real stiffness = hn::IfThenElseZero(flags_of(asleep), load(bundle.stiffness, lane));
      const EdgeResultant resultant =
          respond(sections, lane, central, strain.twist, stiffness * normal, stiffness * shear, twice);
      frame.add_forces(resultant, forces);
      imposed.add_forces(resultant, forces);
    }
  }
  state.beam_energy = {twice.energy().normal / 2, twice.energy().shear / 2};
  return any_woke;
}

void find_beam_forces(const ElasticRange& range, const Chunk& chunk, const ChunkState& state, std::size_t index,
                      const NodeVector* motion, std::array<Lanes, 3>& forces) {
  const EdgeBundle& bundle = chunk.bundles[index];
  const BeamSections& sections = chunk.sections[index];
  for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
    EdgeStrain strain = EdgeFrame(bundle, lane).follow(motion, state.facets.mode);
    Real swelling = ImposedStrains(chunk, chunk.strain_shares, chunk.strain_count(), index, lane).strain(motion);
    if (!state.creep.empty()) {
      strain = after_creep(strain, state.creep[index], lane, state.facets.ramp);
      swelling *= load(state.creep[index].gain, lane);
    }
    const FacetVector central = strain.at(load(sections.centroid, lane));
    const Real weight = load(sections.volume, lane) * load(bundle.stiffness, lane);
    store(weight * all(range.moduli.normal_modulus) * (central.n - swelling), forces[0], lane);
    store(weight * all(range.moduli.shear_modulus()) * central.m, forces[1], lane);
    store(weight * all(range.moduli.shear_modulus()) * central.l, forces[2], lane);
  }
}

const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ldpm {

HWY_EXPORT(update_beams);
HWY_EXPORT(find_beam_forces);
HWY_EXPORT(target_name);

bool update_beams(const ElasticRange& range, const Chunk& chunk, const NodeVector* motion, ChunkState& state,
                  NodeVector* forces) {
  return HWY_DYNAMIC_DISPATCH(update_beams)(range, chunk, motion, state, forces);
}

std::array<Lanes, 3> beam_forces(const ElasticRange& range, const Chunk& chunk, const ChunkState& state,
                                 std::size_t bundle, const NodeVector* motion) {
  std::array<Lanes, 3> forces;
  HWY_DYNAMIC_DISPATCH(find_beam_forces)(range, chunk, state, bundle, motion, forces);
  return forces;
}

const char* instruction_set() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace ldpm
#endif
