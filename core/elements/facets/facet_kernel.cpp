#include "core/elements/facets/facet_kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/elements/facets/facet_kernel.cpp"
#include <hwy/foreach_target.h>

#include "core/elements/facets/simd_kernel-inl.h"
#include "core/laws/elastic/elastic_law-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

FacetKernel* new_elastic_kernel(const ElasticParameters& parameters) { return new SimdKernel<ElasticLaw>(parameters); }
const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ldpm {

HWY_EXPORT(new_elastic_kernel);
HWY_EXPORT(target_name);

std::unique_ptr<FacetKernel> make_kernel(const ElasticParameters& parameters) {
  return std::unique_ptr<FacetKernel>(HWY_DYNAMIC_DISPATCH(new_elastic_kernel)(parameters));
}

Material elastic_material(const ElasticParameters& parameters, double density_kg_m3) {
  return {
      make_kernel(parameters), parameters, parameters, HUGE_VAL, HUGE_VAL, density_kg_m3 * kTonnesPerCubicMillimetre};
}

const char* instruction_set() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace ldpm
#endif
