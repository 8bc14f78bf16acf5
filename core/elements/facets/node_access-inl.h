// Moves vectors between the nodes, where x, y and z lie together, and SIMD lanes.
#if defined(LDPM_NODE_ACCESS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LDPM_NODE_ACCESS_INL
#undef LDPM_NODE_ACCESS_INL
#else
#define LDPM_NODE_ACCESS_INL
#endif

#include "core/elements/facets/facet_kernel.h"
#include "core/laws/simd/facet_group-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

struct Triple {
  Real x;
  Real y;
  Real z;
};

HWY_INLINE Triple load(const std::array<Lanes, 3>& lanes, std::size_t lane) {
  return {load(lanes[0], lane), load(lanes[1], lane), load(lanes[2], lane)};
}
HWY_INLINE Triple difference(const Triple& a, const Triple& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
HWY_INLINE Triple plus_times(const Triple& a, Real factor, const Triple& b) {
  return {hn::MulAdd(factor, b.x, a.x), hn::MulAdd(factor, b.y, a.y), hn::MulAdd(factor, b.z, a.z)};
}
HWY_INLINE Real dot(const Triple& a, const Triple& b) { return hn::MulAdd(a.x, b.x, hn::MulAdd(a.y, b.y, a.z * b.z)); }
HWY_INLINE Triple cross(const Triple& a, const Triple& b) {
  return {hn::MulSub(a.y, b.z, a.z * b.y), hn::MulSub(a.z, b.x, a.x * b.z), hn::MulSub(a.x, b.y, a.y * b.x)};
}

struct Quaternion {
  Triple axis;
  Real cosine;
};

using NodePart = std::array<float, 4> NodeVector::*;

#if HWY_TARGET == HWY_SCALAR

HWY_INLINE Triple gather(const NodeVector* nodes, const std::uint32_t* index, NodePart part) {
  const std::array<float, 4>& value = nodes[*index].*part;
  return {all(value[0]), all(value[1]), all(value[2])};
}

HWY_INLINE void scatter_add(const Triple& value, NodeVector* nodes, const std::uint32_t* index, NodePart part) {
  std::array<float, 4>& sum = nodes[*index].*part;
  sum = {sum[0] + hn::GetLane(value.x), sum[1] + hn::GetLane(value.y), sum[2] + hn::GetLane(value.z), 0};
}

HWY_INLINE Quaternion gather_orientations(const NodeVector* nodes, const std::uint32_t* index) {
  return {gather(nodes, index, &NodeVector::angular), all(nodes[*index].angular[3])};
}

#else

// Whole 128-bit loads and a transpose are several times faster than gather instructions.
HWY_INLINE std::array<Real, 4> transpose(Real a, Real b, Real c, Real d) {
  const Real ac_low = hn::InterleaveLower(kTag, a, c);
  const Real bd_low = hn::InterleaveLower(kTag, b, d);
  const Real ac_high = hn::InterleaveUpper(kTag, a, c);
  const Real bd_high = hn::InterleaveUpper(kTag, b, d);
  return {hn::InterleaveLower(kTag, ac_low, bd_low), hn::InterleaveUpper(kTag, ac_low, bd_low),
          hn::InterleaveLower(kTag, ac_high, bd_high), hn::InterleaveUpper(kTag, ac_high, bd_high)};
}

// The 128-bit blocks get the four floats of the nodes index[0], index[4] and so on.
template <class Blocks = Tag>
HWY_INLINE hn::Vec<Blocks> load_blocks(const NodeVector* nodes, const std::uint32_t* index, NodePart part) {
  constexpr std::size_t kHalf = hn::MaxLanes(Blocks()) / 2;
  if constexpr (kHalf == 2) {
    return hn::Load(Blocks(), (nodes[*index].*part).data());
  } else {
    return hn::Combine(Blocks(), load_blocks<hn::Half<Blocks> >(nodes, index + kHalf, part),
                       load_blocks<hn::Half<Blocks> >(nodes, index, part));
  }
}

template <class Blocks = Tag>
HWY_INLINE void add_blocks(hn::Vec<Blocks> value, NodeVector* nodes, const std::uint32_t* index, NodePart part) {
  constexpr std::size_t kHalf = hn::MaxLanes(Blocks()) / 2;
  if constexpr (kHalf == 2) {
    float* const sum = (nodes[*index].*part).data();
    hn::Store(hn::Load(Blocks(), sum) + value, Blocks(), sum);
  } else {
    add_blocks<hn::Half<Blocks> >(hn::LowerHalf(hn::Half<Blocks>(), value), nodes, index, part);
    add_blocks<hn::Half<Blocks> >(hn::UpperHalf(hn::Half<Blocks>(), value), nodes, index + kHalf, part);
  }
}

HWY_INLINE Triple gather(const NodeVector* nodes, const std::uint32_t* index, NodePart part) {
  const std::array<Real, 4> columns =
      transpose(load_blocks(nodes, index, part), load_blocks(nodes, index + 1, part),
                load_blocks(nodes, index + 2, part), load_blocks(nodes, index + 3, part));
  return {columns[0], columns[1], columns[2]};
}

HWY_INLINE Quaternion gather_orientations(const NodeVector* nodes, const std::uint32_t* index) {
  const NodePart part = &NodeVector::angular;
  const std::array<Real, 4> columns =
      transpose(load_blocks(nodes, index, part), load_blocks(nodes, index + 1, part),
                load_blocks(nodes, index + 2, part), load_blocks(nodes, index + 3, part));
  return {{columns[0], columns[1], columns[2]}, columns[3]};
}

HWY_INLINE void scatter_add(const Triple& value, NodeVector* nodes, const std::uint32_t* index, NodePart part) {
  const std::array<Real, 4> rows = transpose(value.x, value.y, value.z, zero());
  add_blocks(rows[0], nodes, index, part);
  add_blocks(rows[1], nodes, index + 1, part);
  add_blocks(rows[2], nodes, index + 2, part);
  add_blocks(rows[3], nodes, index + 3, part);
}

#endif

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
