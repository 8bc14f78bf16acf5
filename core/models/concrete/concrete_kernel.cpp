#include "core/models/concrete/concrete_kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/models/concrete/concrete_kernel.cpp"
#include <hwy/foreach_target.h>

#include "core/elements/facets/simd_kernel-inl.h"
#include "core/laws/concrete/concrete_law-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

FacetKernel* new_concrete_kernel(const ConcreteParameters& parameters) {
  if (parameters.cohesion.characteristic_length > 0) return new SimdKernel<ConcreteLaw<LostCohesion>>(parameters);
  return new SimdKernel<ConcreteLaw<KeptCohesion>>(parameters);
}

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ldpm {

HWY_EXPORT(new_concrete_kernel);

std::unique_ptr<FacetKernel> make_kernel(const ConcreteParameters& parameters) {
  return std::unique_ptr<FacetKernel>(HWY_DYNAMIC_DISPATCH(new_concrete_kernel)(parameters));
}

}  // namespace ldpm
#endif
