#include "core/elements/facets/facet_element.h"

#include <utility>

#include "core/base/parallel.h"
#include "core/base/state_archive.h"
#include "core/elements/facets/edge_creep.h"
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

struct KeptFacets {
  std::vector<EdgePlace> places;
  std::vector<std::array<Lanes, 3>> stresses;
  std::vector<WearRow> wear;
  std::vector<CreepBundle> creep;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(places, stresses, wear, creep);
  }
};

class Facets final : public FacetElement {
 public:
  Facets(const Mesostructure& mesh, const Lattice& lattice, std::vector<Material> materials)
      : mesh_(mesh),
        lattice_(lattice),
        materials_(std::move(materials)),
        forces_(mesh, lattice, kernels_of(materials_)) {}

  void follow_with(ChunkFollower follower) override { forces_.follower = std::move(follower); }

  void add_forces(const Step& step, std::span<double> forces) override {
    for (std::size_t i = 0; ages() && i < forces_.states().size(); ++i)
      forces_.states()[i].facets.ramp = static_cast<float>(step.ramp);
    const double travel = step.rate.reference_speed * step.duration;
    forces_.update(step.displacements, forces,
                   {step.has_finite_rotations, static_cast<float>(step.rate.sensitivity),
                    travel > 0 ? static_cast<float>(1 / travel) : 0});
  }

  std::vector<std::array<NodeIndex, 2>> retired_edges() const override {
    std::vector<std::array<NodeIndex, 2>> edges;
    for (const ChunkState& state : forces_.states()) {
      for (std::size_t i = 0; i < state.facets.partings.size(); ++i) {
        const EdgeBundle& bundle = state.layout().bundles[i];
        for (std::size_t lane = 0; lane < kLanes; ++lane) {
          if (state.facets.partings[i].is_retired[lane] > 0) edges.push_back({bundle.from[lane], bundle.to[lane]});
        }
      }
    }
    return edges;
  }

  void age(const AgeTurn& turn, AgeTally& tally) override {
    creep_.turn(turn, lattice_, materials_, forces_.states(), tally);
  }

  void add_energies(Energies& energies) override {
    energies.internal_work += forces_.work();
    energies.stored += forces_.stored_energy();
  }

  void transfer(StateArchive& archive) override { archive(forces_, peak_, creep_); }

  std::unique_ptr<Element> linearised(Stiffness which) const override {
    std::vector<Material> linear;
    linear.reserve(materials_.size());
    for (const Material& material : materials_) {
      const ElasticParameters aged{creep_.mean_gain() * material.elastic.normal_modulus, material.elastic.alpha};
      linear.push_back(elastic_material(which == Stiffness::kInitial ? aged : material.stiffest, 0));
    }
    return make_facets(mesh_, lattice_, std::move(linear));
  }

  void add_stiffness(const StiffnessSink& sink) const override {
    const auto blocks_of = [&](std::size_t i) {
      return stiffness_of(lattice_.chunks[i], materials_[lattice_.chunks[i].material].stiffest);
    };
    parallel_in_order(lattice_.chunks.size(), usual_batch(), blocks_of, [&](const std::vector<StiffnessBlock>& blocks) {
      for (const StiffnessBlock& block : blocks) sink(block);
    });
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
    peak_.resize(lattice_.chunks.size());
    parallel_for(peak_.size(), 4, [&](std::size_t i) {
      const ChunkState& state = forces_.states()[i];
      peak_[i].places.assign(state.places().begin(), state.places().end());
      peak_[i].stresses.reserve(state.facets.stresses.capacity());
      peak_[i].stresses = state.facets.stresses;
      peak_[i].creep = state.creep;
      copy_wear(state, peak_[i].wear);
    });
  }

  void write_fields(FieldSink& sink) override {
    FacetSnapshot state{mesh_, lattice_, materials_, sink.displacements, sink.has_finite_rotations};
    std::vector<std::vector<WearRow>> wear(lattice_.chunks.size());
    for (std::size_t i = 0; i < wear.size(); ++i) {
      if (sink.moment == Moment::kPeak) {
        state.chunks.push_back({peak_[i].places, peak_[i].stresses, peak_[i].wear, peak_[i].creep});
        continue;
      }
      const ChunkState& now = forces_.states()[i];
      copy_wear(now, wear[i]);
      state.chunks.push_back({now.places(), now.facets.stresses, wear[i], now.creep});
    }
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
  bool ages() const { return !forces_.states().front().creep.empty(); }

  void copy_wear(const ChunkState& state, std::vector<WearRow>& rows) const {
    if (!materials_.front().kernel->keeps_wear()) return;
    const std::size_t size = materials_.front().kernel->history_size();
    const std::vector<Lanes>& history = state.facets.history;
    rows.clear();
    for (std::size_t end = size; end <= history.size(); end += size)
      rows.push_back({history[end - 2], history[end - 1]});
  }

  const Mesostructure& mesh_;
  const Lattice& lattice_;
  const std::vector<Material> materials_;
  FacetForces forces_;
  EdgeCreep creep_;
  std::vector<Cell> cells_;       // made at the first snapshot
  std::vector<KeptFacets> peak_;  // for each chunk
};

}  // namespace

std::unique_ptr<FacetElement> make_facets(const Mesostructure& mesh, const Lattice& lattice,
                                          std::vector<Material> materials) {
  return std::make_unique<Facets>(mesh, lattice, std::move(materials));
}

}  // namespace ldpm
