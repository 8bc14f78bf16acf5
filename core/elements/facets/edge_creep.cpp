#include "core/elements/facets/edge_creep.h"

#include <Eigen/Cholesky>

#include "core/base/parallel.h"
#include "core/elements/facets/edge_stiffness.h"
#include "core/elements/facets/edge_view.h"

namespace ldpm {
namespace {

using EdgeSix = EdgeCreep::Strain;

EdgeSix joined(const Vec3& stretch, const Vec3& twist) {
  return Eigen::Vector<double, 6>(stretch.x, stretch.y, stretch.z, twist.x, twist.y, twist.z).cast<float>();
}

// At the centroid of the edge's facets.
Vec3 central_part(const EdgeSix& strain, const EdgeView& edge) {
  return Vec3{strain[0], strain[1], strain[2]} +
         cross({strain[3], strain[4], strain[5]}, lane_of(edge.sections().centroid, edge.lane()));
}

// What would give the sound edge the forces that its facets have.
EdgeSix elastic_equivalent(const EdgeView& edge, const EdgePlace& place, const FacetState& facets,
                           const ElasticParameters& elastic) {
  constexpr double kRounding = 1e-6;  // A lone facet resists no twist.
  const Vec3 centroid = lane_of(edge.sections().centroid, edge.lane());
  Vec3 force;
  Vec3 moment;
  for (std::size_t facet = 0; facet < edge.facets; ++facet) {
    const Vec3 own = edge.volume(facet) * lane_of(facets.stresses[place.first_row + facet], place.lane);
    force += own;
    moment += cross(edge.arm(facet) - centroid, own);
  }
  const double volume = edge.sections().volume[edge.lane()];
  const Eigen::Matrix3d stiffness =
      twisting_stiffness(edge, elastic) + kRounding * volume * elastic.normal_modulus * Eigen::Matrix3d::Identity();
  Vec3 twist;
  Eigen::Vector3d::Map(&twist.x) = stiffness.llt().solve(Eigen::Vector3d::Map(&moment.x));
  const Vec3 central =
      Vec3{force.x / elastic.normal_modulus, force.y / elastic.shear_modulus(), force.z / elastic.shear_modulus()} /
      volume;
  return joined(central - cross(twist, centroid), twist);
}

class ChunkTurn {
 public:
  ChunkTurn(const AgeTurn& turn, const Lattice& lattice, const Material& material, ChunkState& state)
      : turn_(turn), lattice_(lattice), material_(material), state_(state) {}

  void take(const EdgeView& edge, EdgeCreep::Edge& own) {
    CreepBundle& bundle = state_.creep[edge.bundle()];
    const std::size_t lane = edge.lane();
    if (edge.sections().volume[lane] <= 0) {
      bundle.strength[lane] = 1;
      return;
    }
    const std::array<Vec3, 2> motion = edge.strain(lattice_, turn_.displacements);
    const EdgeSix whole = joined(motion[0], motion[1]);
    const Vec3 ended_drift = imposed_strain(edge, bundle);
    EdgeSix seen;  // by the law
    for (int k = 0; k < seen.size(); ++k)
      seen[k] = bundle.gain[lane] * whole[k] - bundle.shift[k][lane] - bundle.drift[k][lane];
    if (!turn_.ended.nodes.empty()) end_step(edge, seen, bundle.strength[lane], own);

    const NodeAge& next = turn_.next.nodes[ruling_end(edge)];
    own.history.begin_step(turn_.next, swelling_in(turn_.next, edge) * EdgeSix::Unit(0));
    // A crack that has grown leaves a remainder, which the next step in time takes up.
    const float share = turn_.next.takes_time() ? next.gain : 0;
    for (int k = 0; k < seen.size(); ++k) {
      bundle.shift[k][lane] = next.gain * whole[k] - seen[k];
      bundle.drift[k][lane] = share * (own.history.creep[k] + seen[k] - whole[k]);
    }
    bundle.gain[lane] = next.gain;
    if (!own.has_cracked) bundle.strength[lane] = next.strength;
    const double volume = edge.sections().volume[lane];
    const Vec3 next_drift = imposed_strain(edge, bundle);
    tally.add({.volume = volume,
               .gain_volume = volume * next.gain,
               .ended_squared = volume * dot(ended_drift, ended_drift),
               .next_squared = volume * dot(next_drift, next_drift),
               .product = volume * dot(ended_drift, next_drift)});
  }

  AgeTally tally;

 private:
  // Across a joint, the younger concrete is the softer and the weaker.
  NodeIndex ruling_end(const EdgeView& edge) const {
    const auto rank = [&](NodeIndex node) { return std::pair(turn_.casts[node].is_inert, turn_.casts[node].age); };
    return rank(edge.to) < rank(edge.from) ? edge.to : edge.from;
  }

  // In the step that the bundle is set for. Shear counts by its share of the energy.
  Vec3 imposed_strain(const EdgeView& edge, const CreepBundle& bundle) const {
    const std::size_t lane = edge.lane();
    if (bundle.gain[lane] == 0) return {};
    EdgeSix drift;
    for (int k = 0; k < drift.size(); ++k) drift[k] = bundle.drift[k][lane];
    const Vec3 central = central_part(drift, edge) / std::sqrt(bundle.gain[lane]);
    const double shear = std::sqrt(material_.elastic.alpha);
    return {central.x, shear * central.y, shear * central.z};
  }

  static float swelling_in(const AgeStep& step, const EdgeView& edge) {
    return (step.nodes[edge.from].swelling + step.nodes[edge.to].swelling) / 2;
  }

  void end_step(const EdgeView& edge, const EdgeSix& seen, double strength, EdgeCreep::Edge& own) {
    const EdgePlace place = place_of(state_.places(), edge.bundle(), edge.lane());
    const EdgeSix elastic = place.is_awake ? elastic_equivalent(edge, place, state_.facets, material_.elastic) : seen;
    const double volume = edge.sections().volume[edge.lane()];
    const double normal = central_part(elastic, edge).x;
    const double mean_stress =
        material_.elastic.normal_modulus * (normal + central_part(own.history.elastic, edge).x) / 2;
    tally.swelling_work -= volume * mean_stress * swelling_in(turn_.ended, edge);
    if (turn_.ended.takes_time() && !turn_.casts[ruling_end(edge)].is_inert && -normal > strength * turn_.linear_strain)
      tally.overloaded_volume += volume;
    own.has_cracked = own.has_cracked || central_part(seen - elastic, edge).x > strength * material_.cracking_strain;
    own.history.end_step(turn_.ended.nodes[ruling_end(edge)], elastic);
  }

  const AgeTurn& turn_;
  const Lattice& lattice_;
  const Material& material_;
  ChunkState& state_;
};

}  // namespace

void EdgeCreep::turn(const AgeTurn& turn, const Lattice& lattice, std::span<const Material> materials,
                     std::span<ChunkState> states, AgeTally& tally) {
  chunks_.resize(lattice.chunks.size());
  const auto turn_chunk = [&](std::size_t i) {
    const Chunk& chunk = lattice.chunks[i];
    chunks_[i].resize(kLanes * chunk.bundles.size());
    states[i].creep.resize(chunk.bundles.size());
    ChunkTurn own(turn, lattice, materials[chunk.material], states[i]);
    for_each_edge(chunk,
                  [&](const EdgeView& edge) { own.take(edge, chunks_[i][kLanes * edge.bundle() + edge.lane()]); });
    states[i].share_creep();
    return own.tally;
  };
  parallel_in_order(chunks_.size(), chunks_.size(), turn_chunk, [&](const AgeTally& own) { tally.add(own); });
  mean_gain_ = tally.gain_volume / tally.volume;
}

}  // namespace ldpm
