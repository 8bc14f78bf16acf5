// What a facet law works on. Like every -inl.h file, Highway includes it once for each instruction set.
#if defined(LDPM_FACET_GROUP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LDPM_FACET_GROUP_INL
#undef LDPM_FACET_GROUP_INL
#else
#define LDPM_FACET_GROUP_INL
#endif

#include <hwy/highway.h>

#include <cstdint>

#include "core/laws/simd/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<float, kLanes>;
using Real = hn::Vec<Tag>;
using Flags = hn::Mask<Tag>;
constexpr Tag kTag;
constexpr std::size_t kWidth = hn::MaxLanes(kTag);

HWY_INLINE Real all(double value) { return hn::Set(kTag, static_cast<float>(value)); }
HWY_INLINE Real zero() { return hn::Zero(kTag); }
HWY_INLINE Real positive_part(Real x) { return hn::Max(x, zero()); }
// Keeps a divisor off zero, where its numerator vanishes too or the quotient is not used.
HWY_INLINE Real nonzero(Real x) { return hn::Max(x, all(1e-18)); }
HWY_INLINE Real load(const Lanes& lanes, std::size_t lane) { return hn::Load(kTag, lanes.data() + lane); }
HWY_INLINE void store(Real value, Lanes& lanes, std::size_t lane) { hn::Store(value, kTag, lanes.data() + lane); }

// A strain or stress in a facet's frame: along the normal and the two tangents.
struct FacetVector {
  Real n;
  Real m;
  Real l;
};

HWY_INLINE Real shear_squared(const FacetVector& v) { return hn::MulAdd(v.m, v.m, v.l * v.l); }

// One edge a lane, and a row for each facet around it. A law fills `stress` and updates `history`.
struct FacetGroup {
  std::size_t rows;
  Real length;
  Real stiffness;    // the edge's moduli over the law's; 1 unless it is a strut
  Real strength;     // its strengths over the law's; its fracture energies go with the square
  Real rate;         // the part of that from its speed, with which they go only in proportion
  Real stretch;      // of the line between the edge's ends
  Real confinement;  // MPa; only for a law that has kFeelsConfinement
  FacetVector strain[kMaxRows];
  FacetVector last_strain[kMaxRows];
  FacetVector last_stress[kMaxRows];
  FacetVector stress[kMaxRows];
  Lanes* history;  // Law::kHistory entries a row, of which this group owns kWidth lanes from `lane` on
  std::size_t lane;
};

// The rows that need a costly branch of a law. Listing them first keeps unpredictable jumps out of the passes.
class RowList {
 public:
  HWY_INLINE void add_if_any(Flags flags, std::size_t row) {
    rows_[count_] = static_cast<std::uint32_t>(row);
    count_ += hn::AllFalse(kTag, flags) ? 0 : 1;
  }
  const std::uint32_t* begin() const { return rows_; }
  const std::uint32_t* end() const { return rows_ + count_; }

 private:
  std::uint32_t rows_[kMaxRows];
  std::size_t count_ = 0;
};

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
