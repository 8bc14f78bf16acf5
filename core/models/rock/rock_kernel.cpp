#include "core/models/rock/rock_kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/models/rock/rock_kernel.cpp"
#include <hwy/foreach_target.h>

#include "core/elements/facets/simd_kernel-inl.h"
#include "core/laws/rock/rock_law-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

FacetKernel* new_rock_kernel(const RockParameters& parameters) { return new SimdKernel<RockLaw>(parameters); }

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ldpm {

HWY_EXPORT(new_rock_kernel);

std::unique_ptr<FacetKernel> make_kernel(const RockParameters& parameters) {
  return std::unique_ptr<FacetKernel>(HWY_DYNAMIC_DISPATCH(new_rock_kernel)(parameters));
}

}  // namespace ldpm
#endif
