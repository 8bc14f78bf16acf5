#include "common/invariant.h"
#include "core/elements/facets/facet_kernel.h"

namespace ldpm {
namespace {

// Its edges never wake.
class ElasticKernel final : public FacetKernel {
 public:
  explicit ElasticKernel(const ElasticParameters& moduli) : moduli_(moduli) {}

  std::size_t history_size() const override { return 0; }
  bool keeps_wear() const override { return false; }
  bool feels_confinement() const override { return false; }
  std::optional<ElasticRange> elastic_range() const override { return ElasticRange{moduli_}; }
  void update(const Chunk& /*chunk*/, const FacetLayout& layout, const NodeVector* /*motion*/, FacetState& /*state*/,
              NodeVector* /*forces*/, ChunkTets& /*tets*/) const override {
    LDPM_ASSERT(layout.bundles.empty());
  }
  StrainEnergy stored_energy(const FacetLayout& /*layout*/, const FacetState& /*state*/) const override { return {}; }

 private:
  ElasticParameters moduli_;
};

}  // namespace

std::unique_ptr<FacetKernel> make_kernel(const ElasticParameters& parameters) {
  return std::make_unique<ElasticKernel>(parameters);
}

Material elastic_material(const ElasticParameters& parameters, double density_kg_m3) {
  return {
      make_kernel(parameters), parameters, parameters, HUGE_VAL, HUGE_VAL, density_kg_m3 * kTonnesPerCubicMillimetre};
}

}  // namespace ldpm
