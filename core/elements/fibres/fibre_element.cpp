#include "core/elements/fibres/fibre_element.h"

#include <algorithm>

#include "core/base/parallel.h"
#include "core/base/state_archive.h"
#include "core/elements/facets/lane_copy.h"
#include "core/elements/fibres/fibre_fields.h"
#include "core/elements/fibres/pull_kernel.h"

namespace ldpm {
namespace {

// A crossing sleeps until its facet has opened by half of the slack, which is looked at only every so many steps.
constexpr std::uint64_t kStepsPerScan = 8;

Vec3 vector_of(const std::array<float, 3>& v) { return {v[0], v[1], v[2]}; }

struct ChunkFibres {
  ChunkPulls pulls;
  std::vector<std::uint8_t> is_awake;  // for each crossing
  bool knows_whole = false;            // that the facets have moved to the chunk's own bundles

  template <class Archive>
  void serialize(Archive& archive) {
    archive(pulls, is_awake, knows_whole);
  }
};

Vec3 strain_at(const Crossing& crossing, const EdgePlace& place, const FacetState& facets) {
  const auto part = [&](int k) { return facets.edge_strains[place.bundle][k][place.lane]; };
  return Vec3{part(0), part(1), part(2)} + cross({part(3), part(4), part(5)}, vector_of(crossing.arm));
}

bool is_nearly_taut(const Crossing& crossing, const BridgedEdge& edge, const EdgePlace& place,
                    const FacetState& facets) {
  const Vec3 strain = strain_at(crossing, place, facets);
  if (strain.x <= 0) return false;
  const Vec3 stress = lane_of(facets.stresses[place.first_row + crossing.facet], place.lane);
  const double opening = strain.x - edge.normal_compliance * stress.x;
  const Vec3 slip{0, strain.y - edge.shear_compliance * stress.y, strain.z - edge.shear_compliance * stress.z};
  const double squared = opening * opening + std::min(dot(slip, slip), std::pow(kMostSlipPerOpening * opening, 2));
  return opening > 0 && edge.length * edge.length * squared > kFibreSlack * kFibreSlack / 4;
}

void point_to(const Crossing& crossing, const EdgePlace& place, std::size_t lane, PullBundle& bundle) {
  bundle.stress_index[lane] = static_cast<std::int32_t>(3 * kLanes * (place.first_row + crossing.facet) + place.lane);
  bundle.strain_index[lane] = static_cast<std::int32_t>(kDofsPerBody * kLanes * place.bundle + place.lane);
}

// One with a free lane.
std::size_t open_bundle(std::uint32_t kind, ChunkPulls& pulls) {
  const auto last = std::ranges::find(pulls.bundles.rbegin(), pulls.bundles.rend(), kind, &PullBundle::kind);
  if (last != pulls.bundles.rend() && last->count < kLanes) return pulls.bundles.rend() - last - 1;
  PullBundle& bundle = pulls.bundles.emplace_back();
  bundle.kind = kind;
  for (Lanes* divisor : {&bundle.edges.length, &bundle.compliances.front()}) divisor->fill(1);
  return pulls.bundles.size() - 1;
}

class Fibres final : public Element {
 public:
  Fibres(const FibreNet& net, const Lattice& lattice, FacetElement& facets)
      : net_(net), lattice_(lattice), laws_(net.kinds.begin(), net.kinds.end()), states_(net.chunks.size()) {
    for (std::size_t i = 0; i < states_.size(); ++i) states_[i].is_awake.resize(net.chunks[i].crossings.size());
    facets.follow_with(
        [this](std::size_t chunk, const ChunkState& moved, const NodeVector* motion, NodeVector* forces) {
          if (moved.is_whole() && !states_[chunk].knows_whole) find_facets_again(chunk, moved);
          if (steps_ % kStepsPerScan == 0) scan(chunk, moved);
          pull_fibres(laws_, lattice_.chunks[chunk], moved.facets, motion, states_[chunk].pulls, forces);
        });
  }

  // The facets have added them already.
  void add_forces(const Step& /*step*/, std::span<double> /*forces*/) override { ++steps_; }

  void add_energies(Energies& energies) override {
    for (const ChunkFibres& state : states_) {
      energies.internal_work.normal += state.pulls.work;
      energies.stored.normal += state.pulls.stored;
    }
  }

  void transfer(StateArchive& archive) override { archive(states_, steps_, peak_stresses_); }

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
  void find_facets_again(std::size_t index, const ChunkState& facets) {
    const FibreNet::Chunk& chunk = net_.chunks[index];
    for (PullBundle& bundle : states_[index].pulls.bundles) {
      for (std::size_t lane = 0; lane < bundle.count; ++lane) {
        const BridgedEdge& edge = chunk.edges[bundle.edge_numbers[lane]];
        point_to(chunk.crossings[bundle.crossing_numbers[lane]], place_of(facets.places(), edge.bundle, edge.lane),
                 lane, bundle);
      }
    }
    states_[index].knows_whole = true;
  }

  void scan(std::size_t index, const ChunkState& facets) {
    const FibreNet::Chunk& chunk = net_.chunks[index];
    for (std::uint32_t e = 0; e < chunk.edges.size(); ++e) {
      const BridgedEdge& edge = chunk.edges[e];
      const EdgePlace place = place_of(facets.places(), edge.bundle, edge.lane);
      for (std::uint32_t i = edge.first_crossing; place.is_awake && i < edge.end_crossing; ++i) {
        if (states_[index].is_awake[i] == 0 && is_nearly_taut(chunk.crossings[i], edge, place, facets.facets))
          wake(index, e, i, place, facets.facets);
      }
    }
  }

  void wake(std::size_t index, std::uint32_t edge_number, std::uint32_t number, const EdgePlace& place,
            const FacetState& facets) {
    const Chunk& chunk = lattice_.chunks[index];
    const BridgedEdge& edge = net_.chunks[index].edges[edge_number];
    const Crossing& crossing = net_.chunks[index].crossings[number];
    states_[index].is_awake[number] = 1;
    ChunkPulls& pulls = states_[index].pulls;
    // Once and for all. Pages that are never written take no memory.
    pulls.bundles.reserve(net_.chunks[index].crossings.size() / kLanes + laws_.size());
    const std::size_t open = open_bundle(crossing.kind, pulls);
    PullBundle& bundle = pulls.bundles[open];
    const std::size_t lane = bundle.count++;
    const LaneCopy copy{edge.lane, lane};
    copy(chunk.bundles[edge.bundle], bundle.edges);
    const std::size_t strains = chunk.strain_count();
    pulls.strain_shares.resize(strains * pulls.bundles.size());
    copy.each(chunk.strain_shares.data() + strains * edge.bundle, strains, pulls.strain_shares.data() + strains * open);
    set_lane(bundle.arm, lane, vector_of(crossing.arm));
    set_lane(bundle.direction, lane, vector_of(crossing.embedment.direction));
    set_lane(bundle.last_strain, lane, strain_at(crossing, place, facets));
    for (int side = 0; side < 2; ++side) {
      bundle.facet_compliances[side][lane] = side == 0 ? edge.normal_compliance : edge.shear_compliance;
      bundle.lengths[side][lane] = crossing.embedment.lengths[side];
      bundle.compliances[side][lane] = crossing.embedment.first_compliance;
    }
    point_to(crossing, place, lane, bundle);
    bundle.weight[lane] = crossing.weight;
    bundle.spall_per_force[lane] = crossing.embedment.spall_per_force;
    bundle.edge_numbers[lane] = edge_number;
    bundle.crossing_numbers[lane] = number;
  }

  void copy_stresses(std::vector<std::vector<float>>& stresses) const {
    stresses.resize(states_.size());
    parallel_for(states_.size(), 8, [&](std::size_t i) {
      stresses[i].resize(states_[i].is_awake.size());
      for (const PullBundle& bundle : states_[i].pulls.bundles) {
        for (std::size_t lane = 0; lane < bundle.count; ++lane)
          stresses[i][bundle.crossing_numbers[lane]] = bundle.stress[lane];
      }
    });
  }

  const FibreNet& net_;
  const Lattice& lattice_;
  std::vector<FibreLaw> laws_;
  std::vector<ChunkFibres> states_;
  std::uint64_t steps_ = 0;
  std::vector<std::vector<float>> peak_stresses_;
};

}  // namespace

std::unique_ptr<Element> make_fibres(const FibreNet& net, const Lattice& lattice, FacetElement& facets) {
  return std::make_unique<Fibres>(net, lattice, facets);
}

}  // namespace ldpm
