#include "core/elements/facets/facet_element.h"

#include "core/base/parallel.h"
#include "core/base/state_archive.h"
#include "core/elements/facets/edge_stiffness.h"
#include "core/elements/facets/facet_fields.h"
#include "core/elements/facets/facet_forces.h"
#include "core/mechanics/mesh_patches.h"
#include "core/mechanics/particle_patch.h"

namespace ldpm {
namespace {

class Facets final : public Element {
 public:
  Facets(const Mesostructure& mesh, const Lattice& lattice, const Material& material)
      : mesh_(mesh), lattice_(lattice), material_(material), forces_(lattice, *material.kernel) {}

  void add_forces(std::span<const double> displacements, std::span<double> forces) override {
    forces_.update(displacements, forces);
  }

  void add_energies(Energies& energies) override {
    energies.internal_work += forces_.work();
    energies.stored += forces_.stored_energy();
  }

  void transfer(StateArchive& archive) override { archive(forces_, peak_stresses_, peak_wear_); }

  std::unique_ptr<Element> linearised(Stiffness which) const override {
    return make_facets(mesh_, lattice_,
                       elastic_material(which == Stiffness::kInitial ? material_.elastic : material_.stiffest, 0));
  }

  void add_stiffness(const StiffnessSink& sink) const override {
    for_each_edge(lattice_, [&](const EdgeView& edge) { add_edge_stiffness(edge, material_.stiffest, sink); });
  }

  // Cusatis et al. 2011, Eq. 31.
  void add_masses(std::span<double> masses) const override {
    auto mass = masses.begin();
    for (const auto& [volume, inertia] : cells_of(mesh_)) {
      for (const double moment : {volume, volume, volume, inertia.x, inertia.y, inertia.z})
        *mass++ += material_.density * moment;
    }
  }

  // Weighting each edge by its own overstrain finds the region that fails first, without resting on one stray edge.
  double elastic_share(std::span<const double> displacements) const override {
    double squares = 0;
    double fourth_powers = 0;
    for_each_edge(lattice_, [&](const EdgeView& edge) {
      const Vec3 shift = Motion(displacements, edge.to).shift - Motion(displacements, edge.from).shift;
      double strain = 0;
      for (int axis = 0; axis < 3; ++axis) strain += shift[axis] * edge.frame[0][axis] / edge.length;
      const double ratio = strain / (strain > 0 ? material_.cracking_strain : material_.crushing_strain);
      squares += ratio * ratio;
      fourth_powers += ratio * ratio * ratio * ratio;
    });
    return fourth_powers > squares ? std::sqrt(squares / fourth_powers) : 1;
  }

  void keep_peak() override {
    peak_stresses_.resize(lattice_.chunks.size());
    parallel_for(peak_stresses_.size(), 4, [&](std::size_t i) { peak_stresses_[i] = forces_.states()[i].stresses; });
    peak_wear_ = wear();
  }

  void write_fields(FieldSink& sink) override {
    FacetSnapshot state{mesh_, lattice_, material_.elastic, sink.displacements};
    for (std::size_t i = 0; i < lattice_.chunks.size(); ++i)
      state.stresses.emplace_back(sink.moment == Moment::kPeak ? peak_stresses_[i] : forces_.states()[i].stresses);
    const std::vector<std::vector<WearRow>> worn = sink.moment == Moment::kPeak ? peak_wear_ : wear();
    state.wear = worn;
    sink.add("particles", [&](const PatchSink& take) {
      if (cells_.empty()) cells_ = cells_of(mesh_);
      Patch patch = particles_of(mesh_, cells_);
      add_response(patch, sink.displacements, cell_stresses(state, cells_));
      add_wear(state, patch);
      take(patch);
    });
    sink.add("cracks", [&](const PatchSink& take) { stream_cracks(state, sink.thresholds, take); });
    sink.add("cells", [&](const PatchSink& take) { stream_cells(mesh_, sink.displacements, take); });
  }

 private:
  std::vector<std::vector<WearRow>> wear() const {
    if (!material_.kernel->keeps_wear()) return {};
    const std::size_t size = material_.kernel->history_size();
    std::vector<std::vector<WearRow>> chunks;
    for (const ChunkState& state : forces_.states()) {
      std::vector<WearRow>& rows = chunks.emplace_back();
      for (std::size_t end = size; end <= state.history.size(); end += size)
        rows.push_back({state.history[end - 2], state.history[end - 1]});
    }
    return chunks;
  }

  const Mesostructure& mesh_;
  const Lattice& lattice_;
  const Material material_;
  FacetForces forces_;
  std::vector<Cell> cells_;                            // made at the first snapshot
  std::vector<std::vector<StressRow>> peak_stresses_;  // for each chunk
  std::vector<std::vector<WearRow>> peak_wear_;
};

}  // namespace

std::unique_ptr<Element> make_facets(const Mesostructure& mesh, const Lattice& lattice, const Material& material) {
  return std::make_unique<Facets>(mesh, lattice, material);
}

}  // namespace ldpm
