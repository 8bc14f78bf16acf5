// The production kernel, for any facet law.
#if defined(LDPM_SIMD_KERNEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LDPM_SIMD_KERNEL_INL
#undef LDPM_SIMD_KERNEL_INL
#else
#define LDPM_SIMD_KERNEL_INL
#endif

#include <algorithm>

#include "core/elements/facets/parting-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ldpm::HWY_NAMESPACE {

template <class Law>
class SimdKernel final : public FacetKernel {
 public:
  explicit SimdKernel(const typename Law::Parameters& parameters) : law_(parameters) {
    if constexpr (requires { Law::elastic_range(parameters); }) range_ = Law::elastic_range(parameters);
  }

  std::size_t history_size() const override { return Law::kHistory; }
  bool keeps_wear() const override {
    return requires { Law::kKeepsWear; };
  }

  bool feels_confinement() const override { return kFeelsConfinement; }
  std::optional<ElasticRange> elastic_range() const override { return range_; }

  void update(const Chunk& chunk, const FacetLayout& layout, const NodeVector* motion, FacetState& state,
              NodeVector* forces, ChunkTets& tets) const override {
    VolumetricStrains volumetric(layout, motion, tets, state.mode.is_corotational);
    const std::size_t strain_count = chunk.strain_count();
    const FacetMode mode = state.mode;
    FacetGroup group;
    group.rate = all(1);
    EnergySums twice_work;
    for (std::size_t i = 0; i < layout.bundles.size(); ++i) {
      const EdgeBundle& bundle = layout.bundles[i];
      const std::size_t first_row = bundle.first_row;
      if (i + 1 < layout.bundles.size()) prefetch(layout, state, i + 1, first_row + bundle.rows);
      for (std::size_t lane = 0; lane < kLanes && bundle.tet_count[lane] > 0; lane += kWidth) {
        EdgeFrame frame(bundle, lane);
        const ImposedStrains imposed(chunk, layout.strain_shares, strain_count, i, lane);
        Real swelling = imposed.strain(motion);
        EdgeStrain strain = frame.follow(motion, mode, swelling);
        group.strength = layout.strengths.empty() ? all(1) : load(layout.strengths[i], lane);
        if (HWY_UNLIKELY(!state.creep.empty())) {
          swelling += strain.stretch.x;
          strain = after_creep(strain, state.creep[i], lane, state.ramp);
          swelling -= strain.stretch.x;
          // A spare lane has none.
          group.strength *= hn::Max(load(state.creep[i].strength, lane), all(kLeastStrength));
        }
        if constexpr (kFeelsConfinement) group.confinement = load(state.confinements[i], lane);
        group.rows = bundle.rows;
        group.length = load(bundle.length, lane);
        group.stiffness = load(bundle.stiffness, lane);
        group.stretch = strain.stretch.x;
        group.history = state.history.data() + first_row * Law::kHistory;
        group.lane = lane;
        if (HWY_UNLIKELY(mode.follows_parting()))
          follow_parting(mode, state.edge_strains[i], state.partings[i], strain, group);
        const Rows rows{&layout.rows[first_row], &state.stresses[first_row]};
        fill(rows, strain, strain.exchange(state.edge_strains[i], lane), group);
        law_.update(group, VolumetricStrains::Around{volumetric, bundle, lane, swelling});
        if (HWY_UNLIKELY(mode.is_corotational)) unload_retired(state.partings[i], group);
        const EdgeResultant resultant = commit(group, rows, twice_work);
        frame.add_forces(resultant, forces);
        imposed.add_forces(resultant, forces);
      }
    }
    state.work.normal += twice_work.energy().normal / 2;
    state.work.shear += twice_work.energy().shear / 2;
  }

  StrainEnergy stored_energy(const FacetLayout& layout, const FacetState& state) const override {
    EnergySums sums;
    std::size_t row = 0;
    for (const EdgeBundle& bundle : layout.bundles) {
      for (const std::size_t end = row + bundle.rows; row < end; ++row) {
        for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
          const auto [n, m, l] = load(state.stresses[row], lane);
          const Real weight = load(layout.rows[row].volume, lane) / load(bundle.stiffness, lane);
          sums.normal = hn::MulAdd(weight, law_.normal_energy(n), sums.normal);
          sums.shear = hn::MulAdd(weight, law_.shear_energy({n, m, l}), sums.shear);
        }
      }
    }
    return sums.energy();
  }

 private:
  static constexpr bool kFeelsConfinement = requires { requires Law::kFeelsConfinement; };

  static constexpr double kLeastStrength = 1e-3;

  struct Rows {
    const FacetRow* geometry;
    std::array<Lanes, 3>* stresses;
  };

  // The law takes long enough to hide the wait for the next bundle.
  HWY_INLINE static void prefetch(const FacetLayout& layout, const FacetState& state, std::size_t bundle,
                                  std::size_t first_row) {
    // Reading its own count of rows would wait for it, and that of the bundle before is about the same.
    const std::size_t rows = std::min<std::size_t>(layout.bundles[bundle - 1].rows, layout.rows.size() - first_row);
    fetch(layout.bundles.data() + bundle, 1);
    fetch(state.edge_strains.data() + bundle, 1);
    fetch(layout.rows.data() + first_row, rows);
    fetch(state.stresses.data() + first_row, rows);
    fetch(state.history.data() + first_row * Law::kHistory, rows * Law::kHistory);
  }

  HWY_INLINE static void fill(Rows rows, const EdgeStrain& now, const EdgeStrain& last, FacetGroup& group) {
    for (std::size_t row = 0; row < group.rows; ++row) {
      const Triple arm = load(rows.geometry[row].arm, group.lane);
      const auto [n, m, l] = load(rows.stresses[row], group.lane);
      group.strain[row] = now.at(arm);
      group.last_strain[row] = last.at(arm);
      group.last_stress[row] = {n, m, l};
    }
  }

  // Keeps the new stresses, and sums their resultant and their work (by the trapezoidal rule).
  HWY_INLINE static EdgeResultant commit(const FacetGroup& group, Rows rows, EnergySums& twice_work) {
    EdgeResultant resultant;
    const std::size_t lane = group.lane;
    for (std::size_t row = 0; row < group.rows; ++row) {
      const FacetVector stress = group.stress[row];
      const auto work = [&](Real FacetVector::*part) HWY_ATTR {
        return (stress.*part + group.last_stress[row].*part) * (group.strain[row].*part - group.last_strain[row].*part);
      };
      const Real volume = load(rows.geometry[row].volume, lane);
      twice_work.normal = hn::MulAdd(volume, work(&FacetVector::n), twice_work.normal);
      twice_work.shear = hn::MulAdd(volume, work(&FacetVector::m) + work(&FacetVector::l), twice_work.shear);
      resultant.add(load(rows.geometry[row].arm, lane), volume, stress);
      store(stress.n, rows.stresses[row][0], lane);
      store(stress.m, rows.stresses[row][1], lane);
      store(stress.l, rows.stresses[row][2], lane);
    }
    return resultant;
  }

  Law law_;
  std::optional<ElasticRange> range_;
};

}  // namespace ldpm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
