#include "core/elements/facets/facet_element.h"

#include <utility>

#include "core/base/parallel.h"
#include "core/base/state_archive.h"
#include "core/elements/facets/edge_stiffness.h"
#include "core/elements/facets/facet_fields.h"
#include "core/mechanics/mesh_patches.h"
#include "core/mechanics/particle_patch.h"

namespace ldpm {
namespace {

std::vector<const FacetKernel*> kernels_of(std::span<const Material> materials) {
  std::vector<const FacetKernel*> kernels;
  for (const Material& material : materials) kernels.push_back(material.kernel.get());
  return kernels;
}

class Facets final : public FacetElement {
 public:
  Facets(const Mesostructure& mesh, const Lattice& lattice, std::vector<Material> materials)
      : mesh_(mesh), lattice_(lattice), materials_(std::move(materials)), forces_(lattice, kernels_of(materials_)) {}

  void follow_with(ChunkFollower follower) override { forces_.follower = std::move(follower); }

  void add_forces(const Step& step, std::span<double> forces) override { forces_.update(step.displacements, forces); }

  void add_energies(Energies& energies) override {
    energies.internal_work += forces_.work();
    energies.stored += forces_.stored_energy();
  }

  void transfer(StateArchive& archive) override { archive(forces_, peak_stresses_, peak_wear_); }

  std::unique_ptr<Element> linearised(Stiffness which) const override {
    std::vector<Material> linear;
    linear.reserve(materials_.size());
    for (const Material& material : materials_)
      linear.push_back(elastic_material(which == Stiffness::kInitial ? material.elastic : material.stiffest, 0));
    return make_facets(mesh_, lattice_, std::move(linear));
  }

  void add_stiffness(const StiffnessSink& sink) const override {
    for_each_edge(lattice_,
                  [&](const EdgeView& edge) { add_edge_stiffness(edge, materials_[edge.material()].stiffest, sink); });
  }

  // Cusatis et al. 2011, Eq. 31.
  void add_masses(std::span<double> masses) const override {
    auto mass = masses.begin();
    std::size_t node = 0;
    for (const auto& [volume, inertia] : cells_of(mesh_)) {
      const double density = materials_[lattice_.node_materials.empty() ? 0 : lattice_.node_materials[node++]].density;
      for (const double moment : {volume, volume, volume, inertia.x, inertia.y, inertia.z}) *mass++ += density * moment;
    }
  }

  // Weighting each edge by its own overstrain finds the region that fails first, without resting on one stray edge.
  double elastic_share(std::span<const double> displacements) const override {
    double squares = 0;
    double fourth_powers = 0;
    for_each_edge(lattice_, [&](const EdgeView& edge) {
      const Vec3 shift = Motion(displacements, edge.to).shift - Motion(displacements, edge.from).shift;
      const Material& material = materials_[edge.material()];
      double strain = -edge.imposed_strain(lattice_, displacements);
      for (int axis = 0; axis < 3; ++axis) strain += shift[axis] * edge.frame[0][axis] / edge.length;
      const double ratio =
          strain / (strain > 0 ? edge.strength() * material.cracking_strain : material.crushing_strain);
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
    FacetSnapshot state{mesh_, lattice_, materials_, sink.displacements};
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
    if (!materials_.front().kernel->keeps_wear()) return {};
    const std::size_t size = materials_.front().kernel->history_size();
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
  const std::vector<Material> materials_;
  FacetForces forces_;
  std::vector<Cell> cells_;                            // made at the first snapshot
  std::vector<std::vector<StressRow>> peak_stresses_;  // for each chunk
  std::vector<std::vector<WearRow>> peak_wear_;
};

}  // namespace

std::unique_ptr<FacetElement> make_facets(const Mesostructure& mesh, const Lattice& lattice,
                                          std::vector<Material> materials) {
  return std::make_unique<Facets>(mesh, lattice, std::move(materials));
}

}  // namespace ldpm
