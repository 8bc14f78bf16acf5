// Compatibility and equilibrium of a bundle of edges: Cusatis et al. 2011, section 3.
#if defined(LDPM_EDGE_MECHANICS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LDPM_EDGE_MECHANICS_INL
#undef LDPM_EDGE_MECHANICS_INL
#else
#define LDPM_EDGE_MECHANICS_INL
#endif

#include <hwy/cache_control.h>

#include "core/elements/facets/node_access-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

struct EnergySums {
  Real normal;
  Real shear;

  HWY_INLINE EnergySums() : normal(zero()), shear(zero()) {}
  HWY_INLINE StrainEnergy energy() const {
    return {hn::GetLane(hn::SumOfLanes(kTag, normal)), hn::GetLane(hn::SumOfLanes(kTag, shear))};
  }
};

// Unless it is inlined at once, GCC finds that it has no effect and drops it.
template <class Item>
HWY_INLINE void fetch(const Item* first, std::size_t count) {
  for (std::size_t byte = 0; byte < count * sizeof(Item); byte += sizeof(Lanes))
    hwy::Prefetch(reinterpret_cast<const char*>(first) + byte);
}

// The relative motion of an edge's ends, in its frame. A facet's strain is stretch + twist × arm (Eqs. 4 to 9).
struct EdgeStrain {
  Triple stretch;  // (u_to − u_from)/ℓ − θ_to × n
  Triple twist;    // θ_to − θ_from

  HWY_INLINE FacetVector at(const Triple& arm) const {
    return {hn::MulAdd(twist.y, arm.z, hn::NegMulAdd(twist.z, arm.y, stretch.x)),
            hn::MulAdd(twist.z, arm.x, hn::NegMulAdd(twist.x, arm.z, stretch.y)),
            hn::MulAdd(twist.x, arm.y, hn::NegMulAdd(twist.y, arm.x, stretch.z))};
  }

  // Puts this strain in `stored`, and returns what was there.
  HWY_INLINE EdgeStrain exchange(std::array<Lanes, 6>& stored, std::size_t lane) const {
    const auto swap = [&](Real value, Lanes& lanes) HWY_ATTR {
      const Real old = load(lanes, lane);
      store(value, lanes, lane);
      return old;
    };
    return {{swap(stretch.x, stored[0]), swap(stretch.y, stored[1]), swap(stretch.z, stored[2])},
            {swap(twist.x, stored[3]), swap(twist.y, stored[4]), swap(twist.z, stored[5])}};
  }
};

// What is left for the law.
HWY_INLINE EdgeStrain after_creep(const EdgeStrain& strain, const CreepBundle& creep, std::size_t lane, float ramp) {
  const auto left = [&](Real value, int k) HWY_ATTR {
    return hn::MulSub(load(creep.gain, lane), value,
                      hn::MulAdd(all(ramp), load(creep.drift[k], lane), load(creep.shift[k], lane)));
  };
  const auto& [stretch, twist] = strain;
  return {{left(stretch.x, 0), left(stretch.y, 1), left(stretch.z, 2)},
          {left(twist.x, 3), left(twist.y, 4), left(twist.z, 5)}};
}

// What does work on an EdgeStrain, summed over the edge's facets (Eq. 10).
struct EdgeResultant {
  Triple force;
  Triple moment;

  HWY_INLINE EdgeResultant() : force{zero(), zero(), zero()}, moment(force) {}

  HWY_INLINE void add(const Triple& arm, Real volume, const FacetVector& stress) {
    const Triple f{volume * stress.n, volume * stress.m, volume * stress.l};
    force = {force.x + f.x, force.y + f.y, force.z + f.z};
    moment = {hn::MulAdd(arm.y, f.z, hn::NegMulAdd(arm.z, f.y, moment.x)),
              hn::MulAdd(arm.z, f.x, hn::NegMulAdd(arm.x, f.z, moment.y)),
              hn::MulAdd(arm.x, f.y, hn::NegMulAdd(arm.y, f.x, moment.z))};
  }
};

class EdgeFrame {
 public:
  HWY_INLINE EdgeFrame(const EdgeBundle& bundle, std::size_t lane)
      : bundle_(bundle),
        lane_(lane),
        n_(load(bundle.normal, lane)),
        m_(load(bundle.tangent, lane)),
        l_(cross(n_, m_)),
        inverse_length_(all(1) / load(bundle.length, lane)),
        gap_{zero(), zero(), zero()} {}

  HWY_INLINE EdgeStrain strain(const NodeVector* motion, Real swelling) const {
    const std::uint32_t* from = &bundle_.from[lane_];
    const std::uint32_t* to = &bundle_.to[lane_];
    const Triple shift =
        to_local(difference(gather(motion, to, &NodeVector::linear), gather(motion, from, &NodeVector::linear)));
    const Triple turn = gather(motion, to, &NodeVector::angular);
    return {{hn::MulSub(shift.x, inverse_length_, swelling), hn::MulSub(shift.y, inverse_length_, dot(turn, l_)),
             hn::MulAdd(shift.z, inverse_length_, dot(turn, m_))},
            to_local(difference(turn, gather(motion, from, &NodeVector::angular)))};
  }

  // Turns the frame halfway between the orientations of the two ends, in which their motions are small.
  HWY_INLINE EdgeStrain corotate(const NodeVector* motion, Real swelling) {
    const std::uint32_t* from = &bundle_.from[lane_];
    const std::uint32_t* to = &bundle_.to[lane_];
    const Quaternion first = gather_orientations(motion, from);
    const Quaternion last = gather_orientations(motion, to);
    const Real sign = hn::CopySign(all(1), hn::MulAdd(first.cosine, last.cosine, dot(first.axis, last.axis)));
    const Quaternion sum{plus_times(first.axis, sign, last.axis), hn::MulAdd(sign, last.cosine, first.cosine)};
    const Real scale = all(2) / hn::MulAdd(sum.cosine, sum.cosine, dot(sum.axis, sum.axis));
    const auto swing = [&](const Triple& v)
                           HWY_ATTR { return cross(sum.axis, plus_times(cross(sum.axis, v), sum.cosine, v)); };
    // The small difference is taken first, so that it keeps its digits.
    const Triple shift = difference(gather(motion, to, &NodeVector::linear), gather(motion, from, &NodeVector::linear));
    const Triple normal_swing = swing(n_);
    const Triple gap = plus_times({shift.x * inverse_length_, shift.y * inverse_length_, shift.z * inverse_length_},
                                  hn::Neg(scale), normal_swing);
    n_ = plus_times(n_, scale, normal_swing);
    m_ = plus_times(m_, scale, swing(m_));
    l_ = cross(n_, m_);
    gap_ = to_local(gap);
    const Triple half = to_local(plus_times(plus_times(cross(first.axis, last.axis), first.cosine, last.axis),
                                            hn::Neg(last.cosine), first.axis));
    const Real twice = sign + sign;
    return {{gap_.x - swelling, hn::NegMulAdd(sign, half.z, gap_.y), hn::MulAdd(sign, half.y, gap_.z)},
            {twice * half.x, twice * half.y, twice * half.z}};
  }

  // Its strain, less an imposed `swelling` along it. Taking that off afterwards rounds otherwise, and changes a job's
  // bytes.
  HWY_INLINE EdgeStrain follow(const NodeVector* motion, const FacetMode& mode, Real swelling = zero()) {
    is_corotated_ = mode.is_corotational;
    return HWY_UNLIKELY(is_corotated_) ? corotate(motion, swelling) : strain(motion, swelling);
  }

  // Eqs. 12 and 13.
  HWY_INLINE void add_forces(const EdgeResultant& resultant, NodeVector* slots) const {
    const std::uint32_t* from = &bundle_.from_slot[lane_];
    const std::uint32_t* to = &bundle_.to_slot[lane_];
    const auto& [f, moment] = resultant;
    const Triple none{zero(), zero(), zero()};
    const Triple force = to_global({f.x * inverse_length_, f.y * inverse_length_, f.z * inverse_length_});
    scatter_add(force, slots, to, &NodeVector::linear);
    scatter_add(difference(none, force), slots, from, &NodeVector::linear);
    Triple on_to{moment.x, moment.y + f.z, moment.z - f.y};
    Triple on_from = difference(none, moment);
    if (HWY_UNLIKELY(is_corotated_)) {
      // The forces are no longer in line, and each end takes half of their couple.
      const Triple couple = cross(gap_, f);
      on_to = plus_times(on_to, all(-0.5), couple);
      on_from = plus_times(on_from, all(-0.5), couple);
    }
    scatter_add(to_global(on_to), slots, to, &NodeVector::angular);
    scatter_add(to_global(on_from), slots, from, &NodeVector::angular);
  }

 private:
  HWY_INLINE Triple to_local(const Triple& v) const { return {dot(v, n_), dot(v, m_), dot(v, l_)}; }
  HWY_INLINE Triple to_global(const Triple& v) const {
    return {dot(v, {n_.x, m_.x, l_.x}), dot(v, {n_.y, m_.y, l_.y}), dot(v, {n_.z, m_.z, l_.z})};
  }

  const EdgeBundle& bundle_;
  std::size_t lane_;
  Triple n_;
  Triple m_;
  Triple l_;
  Real inverse_length_;
  Triple gap_;  // of a corotated edge: how its far end has moved, over its length
  bool is_corotated_ = false;
};

// The strains that are imposed on some lanes of a bundle.
class ImposedStrains {
 public:
  HWY_INLINE ImposedStrains(const Chunk& chunk, std::span<const Lanes> shares, std::size_t count, std::size_t bundle,
                            std::size_t lane)
      : shares_(shares.data() + count * bundle, count),
        first_slot_(chunk.nodes.size() - count),
        nodes_(chunk.nodes.data() + first_slot_),
        lane_(lane) {}

  HWY_INLINE Real strain(const NodeVector* motion) const {
    Real sum = zero();
    for (std::size_t k = 0; k < shares_.size(); ++k)
      sum = hn::MulAdd(load(shares_[k], lane_), all(motion[nodes_[k]].linear[0]), sum);
    return sum;
  }

  HWY_INLINE void add_forces(const EdgeResultant& resultant, NodeVector* slots) const {
    for (std::size_t k = 0; k < shares_.size(); ++k)
      slots[first_slot_ + k].linear[0] -=
          hn::GetLane(hn::SumOfLanes(kTag, load(shares_[k], lane_) * resultant.force.x));
  }

 private:
  std::span<const Lanes> shares_;
  std::size_t first_slot_;
  const NodeIndex* nodes_;
  std::size_t lane_;
};

// εV of a chunk's tets, worked out when the first facet asks for it.
class VolumetricStrains {
 public:
  VolumetricStrains(const FacetLayout& layout, const NodeVector* motion, ChunkTets& tets, bool is_finite)
      : is_finite_(is_finite), layout_(layout), motion_(motion), tets_(tets.bundles), strains_(tets.strains.data()) {}

  // The tets around some lanes of a bundle.
  struct Around {
    VolumetricStrains& strains;
    const EdgeBundle& bundle;
    std::size_t lane;
    Real imposed;  // which does not count

    HWY_INLINE Real of_row(std::size_t row) const {
      return strains.of_tets(bundle.first_pair + row / 2, lane) - imposed;
    }

    HWY_INLINE Real mean() const {
      Real sum = zero();
      const Real count = load(bundle.tet_count, lane);
      for (std::size_t pair = 0; pair < bundle.pairs; ++pair) {
        sum += hn::IfThenElseZero(all(static_cast<double>(pair)) < count, of_row(2 * pair));
      }
      return sum / nonzero(count);
    }
  };

 private:
  HWY_INLINE Real of_tets(std::size_t pair, std::size_t lane) {
    if (!known_) compute();
    return hn::GatherIndex(kTag, strains_->data(),
                           hn::PromoteTo(hn::RebindToSigned<Tag>(),
                                         hn::LoadU(hn::Rebind<std::uint16_t, Tag>(), &layout_.pair_tets[pair][lane])));
  }

  // From the present volume. A tet that a crack runs through may have any.
  HWY_INLINE Real finite_strain(const TetBundle& tets, std::size_t lane, const Triple& origin) const {
    constexpr double kMost = 1.0 / 3;
    std::array<Triple, 3> rows = {{{all(1), zero(), zero()}, {zero(), all(1), zero()}, {zero(), zero(), all(1)}}};
    for (std::size_t k = 0; k < 3; ++k) {
      const Triple shift = difference(gather(motion_, &tets.nodes[k + 1][lane], &NodeVector::linear), origin);
      const Triple third = load(tets.gradient[k], lane);
      rows = {plus_times(rows[0], all(3) * shift.x, third), plus_times(rows[1], all(3) * shift.y, third),
              plus_times(rows[2], all(3) * shift.z, third)};
    }
    return hn::Max(all(-kMost), hn::Min(all(kMost), (dot(rows[0], cross(rows[1], rows[2])) - all(1)) * all(kMost)));
  }

  HWY_NOINLINE void compute() {
    for (std::size_t i = 0; i < tets_.size(); ++i) {
      const TetBundle& tets = tets_[i];
      for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
        const Triple origin = gather(motion_, &tets.nodes[0][lane], &NodeVector::linear);
        Real strain = zero();
        for (std::size_t k = 0; k < 3; ++k) {
          const Triple corner = gather(motion_, &tets.nodes[k + 1][lane], &NodeVector::linear);
          strain += dot(load(tets.gradient[k], lane), difference(corner, origin));
        }
        store(is_finite_ ? finite_strain(tets, lane, origin) : strain, strains_[i], lane);
      }
    }
    known_ = true;
  }

  bool is_finite_;
  const FacetLayout& layout_;
  const NodeVector* motion_;
  std::span<const TetBundle> tets_;
  Lanes* strains_;
  bool known_ = false;
};

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
