#include "core/models/struts/strut_kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/models/struts/strut_kernel.cpp"
#include <hwy/foreach_target.h>

#include "core/elements/facets/simd_kernel-inl.h"
#include "core/laws/confinement_shear/confinement_shear_law-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

FacetKernel* new_strut_kernel(const ConfinementShearParameters& parameters) {
  return new SimdKernel<ConfinementShearLaw>(parameters);
}

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ldpm {

HWY_EXPORT(new_strut_kernel);

std::unique_ptr<FacetKernel> make_kernel(const ConfinementShearParameters& parameters) {
  return std::unique_ptr<FacetKernel>(HWY_DYNAMIC_DISPATCH(new_strut_kernel)(parameters));
}

}  // namespace ldpm
#endif
