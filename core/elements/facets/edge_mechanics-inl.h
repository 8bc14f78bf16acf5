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
        inverse_length_(all(1) / load(bundle.length, lane)) {}

  HWY_INLINE EdgeStrain strain(const NodeVector* motion) const {
    const std::uint32_t* from = &bundle_.from[lane_];
    const std::uint32_t* to = &bundle_.to[lane_];
    const Triple shift =
        to_local(difference(gather(motion, to, &NodeVector::linear), gather(motion, from, &NodeVector::linear)));
    const Triple turn = gather(motion, to, &NodeVector::angular);
    return {{shift.x * inverse_length_, hn::MulSub(shift.y, inverse_length_, dot(turn, l_)),
             hn::MulAdd(shift.z, inverse_length_, dot(turn, m_))},
            to_local(difference(turn, gather(motion, from, &NodeVector::angular)))};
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
    scatter_add(to_global({moment.x, moment.y + f.z, moment.z - f.y}), slots, to, &NodeVector::angular);
    scatter_add(to_global(difference(none, moment)), slots, from, &NodeVector::angular);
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
  VolumetricStrains(const FacetLayout& layout, const NodeVector* motion, ChunkTets& tets)
      : layout_(layout), motion_(motion), tets_(tets.bundles), strains_(tets.strains.data()) {}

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
        store(strain, strains_[i], lane);
      }
    }
    known_ = true;
  }

  const FacetLayout& layout_;
  const NodeVector* motion_;
  std::span<const TetBundle> tets_;
  Lanes* strains_;
  bool known_ = false;
};

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
