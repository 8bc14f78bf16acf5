// Powers and logarithms of two, good to about 1e-6. They take a third of the operations of Highway's, which are exact
// to the last bit and handle every special value. The polynomials are Chebyshev interpolants.
#if defined(LDPM_QUICK_MATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LDPM_QUICK_MATH_INL
#undef LDPM_QUICK_MATH_INL
#else
#define LDPM_QUICK_MATH_INL
#endif

#include <numbers>

#include "core/laws/simd/facet_group-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

// The coefficients go from the constant up.
template <class... Rest>
HWY_INLINE Real polynomial(Real x, double first, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return all(first);
  } else {
    return hn::MulAdd(x, polynomial(x, rest...), all(first));
  }
}

// 2^x is whole·(1 + excess).
struct PowerOfTwo {
  Real whole;
  Real excess;

  // x is below 127.
  HWY_INLINE explicit PowerOfTwo(Real x) {
    const Real bounded = hn::Max(x, all(-120));
    const Real shifted = bounded + all(0x1.8p23 + 127);  // Its last bits are now the biased exponent.
    const Real rest = bounded - (shifted - all(0x1.8p23 + 127));
    whole = hn::BitCast(kTag, hn::ShiftLeft<23>(hn::BitCast(hn::RebindToUnsigned<Tag>(), shifted)));
    excess = rest * polynomial(rest, 0.693147181, 0.240223489, 0.0555038028, 0.00966637866, 0.00133816986);
  }

  HWY_INLINE Real value() const { return hn::MulAdd(whole, excess, whole); }
  HWY_INLINE Real less_one() const { return hn::MulAdd(whole, excess, whole - all(1)); }
};

HWY_INLINE Real quick_exp(Real x) { return PowerOfTwo(x * all(std::numbers::log2e)).value(); }

// x is positive and normal.
HWY_INLINE Real quick_log2(Real x) {
  constexpr hn::RebindToSigned<Tag> kBits;
  constexpr std::int32_t kRootOfHalf = 0x3f3504f3;
  const auto exponent = hn::ShiftRight<23>(hn::BitCast(kBits, x) - hn::Set(kBits, kRootOfHalf));
  const Real rest = hn::BitCast(kTag, hn::BitCast(kBits, x) - hn::ShiftLeft<23>(exponent)) - all(1);
  const Real slope =
      polynomial(rest, 1.44269652, -0.721360179, 0.480613125, -0.359524455, 0.296119557, -0.267963871, 0.168186591);
  return hn::MulAdd(rest, slope, hn::ConvertTo(kTag, exponent));
}

// log2(4/π·atan x), for x above 0 and up to 1.
HWY_INLINE Real quick_log2_of_angle(Real x) {
  return quick_log2(x) + polynomial(x * x, 0.348503292, -0.480841145, 0.207434957, -0.121505324, 0.0696970412,
                                    -0.029337918, 0.00604941906);
}

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
