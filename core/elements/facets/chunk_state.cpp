#include "core/elements/facets/chunk_state.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "common/invariant.h"
#include "core/elements/facets/lane_copy.h"

namespace ldpm {
namespace {

// Of the chunk's rows. Beyond it, packed edges and beams together would take longer than the chunk's own bundles.
constexpr double kCrowded = 0.65;

}  // namespace

ChunkState::ChunkState(const Chunk& chunk, const FacetKernel& kernel)
    : chunk_(&chunk), kernel_(&kernel), range_(kernel.elastic_range()), is_whole_(!range_) {
  LDPM_ASSERT(chunk.bundles.size() <= std::numeric_limits<std::uint16_t>::max() / 2);
  if (is_whole_) {
    size_for(chunk, facets);
    for (std::size_t i = 0; i < kLanes * chunk.bundles.size(); ++i)
      places_.push_back(own_place(i / kLanes, i % kLanes));
    return;
  }
  for (const EdgeBundle& bundle : chunk.bundles)
    asleep.push_back((1U << (kLanes - std::ranges::count(bundle.tet_count, 0))) - 1);
  if (range_->has_limits()) greatest_strains.resize(chunk.bundles.size());
}

void ChunkState::size_for(const FacetLayout& layout, FacetState& state) const {
  // With the layout's room, so that they are not moved again as it grows.
  const auto fit = [](auto& entries, const auto& parts, std::size_t each) {
    entries.reserve(each * parts.capacity());
    entries.resize(each * parts.size());
  };
  fit(state.edge_strains, layout.bundles, 1);
  fit(state.confinements, layout.bundles, kernel_->feels_confinement() ? 1 : 0);
  fit(state.creep, layout.bundles, creep.empty() ? 0 : 1);
  fit(state.partings, layout.bundles, state.mode.follows_parting() ? 1 : 0);
  fit(state.stresses, layout.rows, 1);
  fit(state.history, layout.rows, kernel_->history_size());
}

EdgePlace ChunkState::own_place(std::size_t bundle, std::size_t lane) const {
  return {chunk_->bundles[bundle].first_row, static_cast<std::uint16_t>(bundle), static_cast<std::uint8_t>(lane), true};
}

void ChunkState::unpack_if_crowded() {
  if (static_cast<double>(packed_.rows.size()) <= kCrowded * static_cast<double>(chunk_->rows.size())) return;
  const std::size_t history = kernel_->history_size();
  FacetState whole{.creep = creep, .ramp = facets.ramp, .mode = facets.mode, .work = facets.work};
  size_for(*chunk_, whole);
  for (Lanes& confinement : whole.confinements) confinement[0] = kUnknownConfinement;
  for (std::size_t i = 0; i < places_.size(); ++i) {
    if (!places_[i].is_awake) continue;
    const EdgePlace old = std::exchange(places_[i], own_place(i / kLanes, i % kLanes));
    const EdgePlace& own = places_[i];
    const std::size_t rows = packed_.bundles[old.bundle].rows;
    const LaneCopy copy{old.lane, own.lane};
    copy(facets.edge_strains[old.bundle], whole.edge_strains[own.bundle]);
    if (!whole.partings.empty()) copy(facets.partings[old.bundle], whole.partings[own.bundle]);
    copy.each(&facets.stresses[old.first_row], rows, &whole.stresses[own.first_row]);
    copy.each(&facets.history[history * old.first_row], history * rows, &whole.history[history * own.first_row]);
  }
  facets = std::move(whole);
  packed_ = {};
  is_whole_ = true;
}

void ChunkState::set_mode(const FacetMode& mode) {
  facets.mode = mode;
  facets.partings.resize(facets.edge_strains.size());
}

void ChunkState::share_creep() {
  if (is_whole_) {
    facets.creep = creep;
    return;
  }
  size_for(packed_, facets);
  for (std::size_t i = 0; i < places_.size(); ++i) {
    if (places_[i].is_awake) LaneCopy{i % kLanes, places_[i].lane}(creep[i / kLanes], facets.creep[places_[i].bundle]);
  }
}

// One with a free lane. Such a lane has no axes, and so no strain.
std::size_t ChunkState::open_bundle(std::uint32_t pairs, float length) {
  const auto last = std::ranges::find(packed_.bundles.rbegin(), packed_.bundles.rend(), pairs, &EdgeBundle::pairs);
  if (last != packed_.bundles.rend() && last->tet_count.back() == 0) return packed_.bundles.rend() - last - 1;
  const auto rows = static_cast<std::size_t>(kCrowded * static_cast<double>(chunk_->rows.size())) + kMaxRows;
  packed_.bundles.reserve(chunk_->bundles.size());
  packed_.rows.reserve(rows);
  packed_.pair_tets.reserve(rows / 2);
  EdgeBundle& bundle = packed_.bundles.emplace_back();
  bundle.length.fill(length);
  bundle.stiffness.fill(1);
  bundle.rows = 2 * pairs;
  bundle.pairs = pairs;
  bundle.first_row = packed_.rows.size();
  bundle.first_pair = packed_.pair_tets.size();
  packed_.rows.resize(bundle.first_row + bundle.rows);
  packed_.pair_tets.resize(bundle.first_pair + pairs);
  if (!chunk_->strengths.empty()) packed_.strengths.push_back(bundle.stiffness);
  packed_.strain_shares.resize(packed_.bundles.size() * chunk_->strain_count());
  size_for(packed_, facets);
  return packed_.bundles.size() - 1;
}

EdgePlace ChunkState::pack(std::size_t bundle, std::size_t lane) {
  const EdgeBundle& own = chunk_->bundles[bundle];
  const std::size_t index = open_bundle(static_cast<std::uint32_t>(own.tet_count[lane]), own.length[lane]);
  EdgeBundle& target = packed_.bundles[index];
  const LaneCopy copy{lane, kLanes - std::ranges::count(target.tet_count, 0)};
  copy(own, target);
  copy.each(&chunk_->rows[own.first_row], target.rows, &packed_.rows[target.first_row]);
  copy.each(&chunk_->pair_tets[own.first_pair], target.pairs, &packed_.pair_tets[target.first_pair]);
  if (!chunk_->strengths.empty()) copy(chunk_->strengths[bundle], packed_.strengths[index]);
  if (!creep.empty()) copy(creep[bundle], facets.creep[index]);
  const std::size_t strains = chunk_->strain_count();
  copy.each(chunk_->strain_shares.data() + strains * bundle, strains, packed_.strain_shares.data() + strains * index);
  return {target.first_row, static_cast<std::uint16_t>(index), static_cast<std::uint8_t>(copy.to), true};
}

// A facet's greatest strains have passed its present ones by as much as the centroid's have.
void ChunkState::wake(std::size_t bundle, std::size_t lane, const std::array<Lanes, 6>& strains) {
  asleep[bundle] &= ~(1U << lane);
  places_.resize(kLanes * chunk_->bundles.size());
  const EdgePlace place = places_[kLanes * bundle + lane] = is_whole_ ? own_place(bundle, lane) : pack(bundle, lane);
  LaneCopy{lane, place.lane}(strains, facets.edge_strains[place.bundle]);
  if (!facets.confinements.empty()) facets.confinements[place.bundle][0] = kUnknownConfinement;
  const Vec3 stretch{strains[0][lane], strains[1][lane], strains[2][lane]};
  const Vec3 twist{strains[3][lane], strains[4][lane], strains[5][lane]};
  const auto shear_squared = [](const Vec3& strain) { return strain.y * strain.y + strain.z * strain.z; };
  const Vec3 central = stretch + cross(twist, lane_of(chunk_->sections[bundle].centroid, lane));
  const double past_normal = std::max(0.0, greatest_strains[bundle][0][lane] - std::max(0.0, central.x));
  const double past_shear = std::max(0.0, greatest_strains[bundle][1][lane] - shear_squared(central));
  const ElasticParameters& moduli = range_.value().moduli;
  const std::size_t history = kernel_->history_size();
  for (std::size_t i = place.first_row; i < place.first_row + layout().bundles[place.bundle].rows; ++i) {
    const FacetRow& row = layout().rows[i];
    const Vec3 strain = stretch + cross(twist, lane_of(row.arm, place.lane));
    const Vec3 stress = moduli.stress(strain);
    for (int k = 0; k < 3; ++k) facets.stresses[i][k][place.lane] = static_cast<float>(stress[k]);
    for (std::size_t k = 2; k < history; ++k) facets.history[history * i + k][place.lane] = 0;
    facets.history[history * i][place.lane] = static_cast<float>(std::max(0.0, strain.x) + past_normal);
    facets.history[history * i + 1][place.lane] =
        static_cast<float>(moduli.alpha * (shear_squared(strain) + past_shear));
    const double half = row.volume[place.lane] / 2;
    facets.work += {half * stress.x * strain.x, half * moduli.shear_modulus() * shear_squared(strain)};
  }
}

}  // namespace ldpm
