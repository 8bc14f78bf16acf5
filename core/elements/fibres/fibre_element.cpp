#include "core/elements/fibres/fibre_element.h"

#include <algorithm>

#include "core/base/parallel.h"
#include "core/base/state_archive.h"
#include "core/elements/fibres/fibre_fields.h"

namespace ldpm {
namespace {

// Fibres carry nothing until their facet has opened this far, in mm. They sleep until it is half as far, which is
// looked at only every so many steps.
constexpr double kSlack = 4e-4;
constexpr std::uint64_t kStepsPerScan = 8;

Vec3 vector_of(const std::array<float, 3>& v) { return {v[0], v[1], v[2]}; }

struct AwakeEdge {
  std::uint32_t index;
  // In its frame, as in EdgeStrain and EdgeResultant.
  Vec3 stretch;
  Vec3 twist;
  Vec3 force;
  Vec3 moment;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(index, stretch, twist, force, moment);
  }
};

struct ChunkFibres {
  std::vector<PullState> pulls;  // for each crossing
  std::vector<AwakeEdge> awake;  // by ascending index
  double work = 0;
  double stored = 0;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(pulls, awake, work, stored);
  }
};

AwakeEdge strained(std::uint32_t index, const BridgedEdge& edge, const ChunkState& facets) {
  const std::array<Lanes, 6>& strain = facets.edge_strains[edge.bundle];
  const std::size_t lane = edge.lane;
  return {
      index, {strain[0][lane], strain[1][lane], strain[2][lane]}, {strain[3][lane], strain[4][lane], strain[5][lane]}};
}

// The inelastic part of the facet's jump. Fibres act only where a crack is open, so a closed facet that slides has
// none.
inline Vec3 opening_at(const Crossing& crossing, const BridgedEdge& edge, const AwakeEdge& now,
                       const ChunkState& facets) {
  // Slip counts up to this many times the opening, so that the force does not jump as a crack closes.
  constexpr double kMostSlipPerOpening = 10;
  const Vec3 strain = now.stretch + cross(now.twist, vector_of(crossing.arm));
  const std::array<Lanes, 3>& stress = facets.stresses[crossing.row];
  const double opening = strain.x - edge.normal_compliance * stress[0][edge.lane];
  if (strain.x <= 0 || opening <= 0) return {};
  const Vec3 slip{0, strain.y - edge.shear_compliance * stress[1][edge.lane],
                  strain.z - edge.shear_compliance * stress[2][edge.lane]};
  const double most = kMostSlipPerOpening * opening;
  return edge.length * (Vec3{opening, 0, 0} + (dot(slip, slip) > most * most ? most / norm(slip) : 1) * slip);
}

// As in EdgeFrame and ImposedStrains.
void add_end_forces(const Chunk& chunk, const BridgedEdge& edge, const AwakeEdge& now, std::size_t strains,
                    NodeVector* forces) {
  const EdgeBundle& bundle = chunk.bundles[edge.bundle];
  const std::array<Vec3, 3> frame = frame_of(bundle, edge.lane);
  const auto global = [&](const Vec3& v) { return v.x * frame[0] + v.y * frame[1] + v.z * frame[2]; };
  const auto add = [](std::array<float, 4>& sum, const Vec3& v) {
    sum = {sum[0] + static_cast<float>(v.x), sum[1] + static_cast<float>(v.y), sum[2] + static_cast<float>(v.z), 0};
  };
  const Vec3 force = global(now.force);
  const Vec3 moment = edge.length * global(now.moment);
  add(forces[bundle.from_slot[edge.lane]].linear, -1 * force);
  add(forces[bundle.from_slot[edge.lane]].angular, -1 * moment);
  add(forces[bundle.to_slot[edge.lane]].linear, force);
  add(forces[bundle.to_slot[edge.lane]].angular, moment + edge.length * cross(force, frame[0]));
  for (std::size_t k = 0; k < strains; ++k) {
    const float share = chunk.strain_shares[edge.bundle * strains + k][edge.lane];
    add(forces[chunk.nodes.size() - strains + k].linear, {-share * edge.length * now.force.x});
  }
}

class Fibres final : public Element {
 public:
  Fibres(const FibreNet& net, const Lattice& lattice, FacetElement& facets)
      : net_(net),
        lattice_(lattice),

        laws_(net.kinds.begin(), net.kinds.end()),
        states_(net.chunks.size()),
        scratch_(net.chunks.size()) {
    for (std::size_t i = 0; i < states_.size(); ++i) states_[i].pulls.resize(net.chunks[i].crossings.size());
    reserve();
    facets.follow_with([this](std::size_t chunk, const ChunkState& moved, NodeVector* forces) {
      if (steps_ % kStepsPerScan == 0) scan(chunk, moved);
      update(chunk, moved, forces);
    });
  }

  // The facets have added them already.
  void add_forces(const Step& /*step*/, std::span<double> /*forces*/) override { ++steps_; }

  void add_energies(Energies& energies) override {
    for (const ChunkFibres& state : states_) {
      energies.internal_work.normal += state.work;
      energies.stored.normal += state.stored;
    }
  }

  void transfer(StateArchive& archive) override {
    archive(states_, steps_, peak_stresses_);
    if (archive.is_loading()) reserve();
  }

  std::unique_ptr<Element> linearised(Stiffness /*which*/) const override { return nullptr; }
  void add_stiffness(const StiffnessSink& /*sink*/) const override {}
  void keep_peak() override { copy_stresses(peak_stresses_); }

  void write_fields(FieldSink& sink) override {
    if (std::ranges::all_of(net_.chunks, [](const FibreNet::Chunk& chunk) { return chunk.edges.empty(); })) return;
    sink.add("fibres", [&](const PatchSink& take) {
      std::vector<std::vector<float>> now;
      copy_stresses(now);
      take(fibre_patch(net_, lattice_, sink.moment == Moment::kPeak ? peak_stresses_ : now, sink.displacements));
    });
  }

  Summary figures() const override {
    double crossings = 0;
    for (const FibreNet::Chunk& chunk : net_.chunks) {
      for (const Crossing& crossing : chunk.crossings) crossings += crossing.weight;
    }
    return {{"fibre_crossings", static_cast<std::uint64_t>(std::llround(crossings))},
            {"fibre_crossings_per_mm2", crossings / net_.facet_area}};
  }

 private:
  // So that a step allocates nothing. Pages that are never written take no memory.
  void reserve() {
    for (std::size_t i = 0; i < states_.size(); ++i) {
      states_[i].awake.reserve(net_.chunks[i].edges.size());
      scratch_[i].reserve(net_.chunks[i].edges.size());
    }
  }

  void scan(std::size_t index, const ChunkState& facets) {
    const FibreNet::Chunk& chunk = net_.chunks[index];
    ChunkFibres& state = states_[index];
    std::vector<AwakeEdge>& awake = scratch_[index];
    awake.clear();
    auto known = state.awake.begin();
    for (std::uint32_t e = 0; e < chunk.edges.size(); ++e) {
      const BridgedEdge& edge = chunk.edges[e];
      const bool was_awake = known != state.awake.end() && known->index == e;
      const AwakeEdge now = strained(e, edge, facets);
      const AwakeEdge& last = was_awake ? *known++ : now;
      bool is_open = last.force != Vec3{};
      for (std::size_t i = edge.first_crossing; i < edge.end_crossing && !is_open; ++i) {
        const Vec3 opening = opening_at(chunk.crossings[i], edge, now, facets);
        is_open = dot(opening, opening) > kSlack * kSlack / 4 && !state.pulls[i].is_gone;
      }
      if (is_open) awake.push_back(last);
    }
    std::swap(state.awake, awake);
  }

  void update(std::size_t index, const ChunkState& facets, NodeVector* forces) {
    const FibreNet::Chunk& chunk = net_.chunks[index];
    ChunkFibres& state = states_[index];
    state.stored = 0;
    for (AwakeEdge& last : state.awake) {
      const BridgedEdge& edge = chunk.edges[last.index];
      AwakeEdge now = strained(last.index, edge, facets);
      for (std::size_t i = edge.first_crossing; i < edge.end_crossing; ++i) {
        const Crossing& crossing = chunk.crossings[i];
        Vec3 opening = opening_at(crossing, edge, now, facets);
        const auto squared = static_cast<float>(dot(opening, opening));
        state.pulls[i].stress = 0;
        if (squared <= kSlack * kSlack) continue;
        opening = (1 - static_cast<float>(kSlack) / std::sqrt(squared)) * opening;
        const Vec3 force = crossing.weight * laws_[crossing.kind].bridge(crossing.embedment, opening, state.pulls[i]);
        state.stored += dot(force, opening) / 2;
        now.force += force;
        now.moment += cross(vector_of(crossing.arm), force);
      }
      state.work += edge.length / 2 *
                    (dot(now.force + last.force, now.stretch - last.stretch) +
                     dot(now.moment + last.moment, now.twist - last.twist));
      last = now;
      add_end_forces(lattice_.chunks[index], edge, now, lattice_.strain_dofs.size(), forces);
    }
  }

  void copy_stresses(std::vector<std::vector<float>>& stresses) const {
    stresses.resize(states_.size());
    parallel_for(states_.size(), 8, [&](std::size_t i) {
      stresses[i].resize(states_[i].pulls.size());
      std::ranges::transform(states_[i].pulls, stresses[i].begin(), &PullState::stress);
    });
  }

  const FibreNet& net_;
  const Lattice& lattice_;
  std::vector<FibreLaw> laws_;
  std::vector<ChunkFibres> states_;
  std::vector<std::vector<AwakeEdge>> scratch_;
  std::uint64_t steps_ = 0;
  std::vector<std::vector<float>> peak_stresses_;
};

}  // namespace

std::unique_ptr<Element> make_fibres(const FibreNet& net, const Lattice& lattice, FacetElement& facets) {
  return std::make_unique<Fibres>(net, lattice, facets);
}

}  // namespace ldpm
