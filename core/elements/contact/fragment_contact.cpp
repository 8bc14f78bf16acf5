#include "core/elements/contact/fragment_contact.h"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/base/state_archive.h"
#include "core/elements/contact/touch.h"
#include "core/geometry/cells/tessellation.h"
#include "core/mechanics/fragment_law.h"

namespace ldpm {
namespace {

using NodePair = std::array<NodeIndex, 2>;  // the lower first

// Spheres that may touch before the next search.
struct Neighbours {
  NodePair nodes;
  double contact_distance;  // less than their radii if they overlapped when they were found, until they part

  template <class Archive>
  void serialize(Archive& archive) {
    archive(nodes, contact_distance);
  }
};

class FragmentContact final : public Element {
 public:
  FragmentContact(const Mesostructure& mesh, const FacetElement& facets, std::vector<double> masses)
      : mesh_(mesh),
        facets_(facets),
        masses_(std::move(masses)),
        margin_(mean_spacing(mesh) / 2),
        radii_(mesh.positions.size(), margin_),
        edges_(mesh.positions.size()) {
    for (const Tet& tet : mesh.tets) {
      for (const auto& ends : kTetEdges) {
        const NodeIndex from = std::min(tet[ends[0]], tet[ends[1]]);
        const NodeIndex to = std::max(tet[ends[0]], tet[ends[1]]);
        if (std::ranges::count(edges_[from], to) == 0) edges_[from].push_back(to);
        for (const NodeIndex node : {from, to})
          radii_[node] = std::min(radii_[node], norm(mesh.positions[to] - mesh.positions[from]) / 2);
      }
    }
    for (const Triangle& face : boundary_of(mesh)) surface_.insert(surface_.end(), face.begin(), face.end());
    std::ranges::sort(surface_);
    surface_.erase(std::unique(surface_.begin(), surface_.end()), surface_.end());
  }

  void add_forces(const Step& step, std::span<double> forces) override {
    if (is_stale(step)) search(step);
    found_.resize((pairs_.size() + kBlock - 1) / kBlock);
    parallel_for(found_.size(), 1, [&](std::size_t block) {
      found_[block].clear();
      for (std::size_t i = kBlock * block; i < std::min(pairs_.size(), kBlock * (block + 1)); ++i)
        press(pairs_[i], step, found_[block]);
    });
    touches_.apply(found_, step, forces);
  }

  void add_energies(Energies& energies) override { touches_.add_energies(energies); }
  void transfer(StateArchive& archive) override { archive(loose_, searched_places_, pairs_, touches_, steps_); }
  std::unique_ptr<Element> linearised(Stiffness /*which*/) const override { return nullptr; }
  void add_stiffness(const StiffnessSink& /*sink*/) const override {}

 private:
  static constexpr std::size_t kBlock = 1024;
  static constexpr std::uint64_t kMostStepsPerSearch = 128;  // so that newly retired edges are seen
  // A sphere may touch a dozen others, and the stable step leaves room for 0.76.
  static constexpr ContactLaw kLaw{.stiffness_share = 0.1, .friction = kFragmentFriction};

  Vec3 place_of(NodeIndex node, const Step& step) const {
    return mesh_.positions[node] + Motion(step.displacements, node).shift;
  }

  bool is_stale(const Step& step) {
    if (steps_++ % kMostStepsPerSearch == 0) return true;
    for (std::size_t i = 0; i < loose_.size(); ++i) {
      const Vec3 moved = place_of(loose_[i], step) - searched_places_[i];
      if (4 * dot(moved, moved) > margin_ * margin_) return true;
    }
    return false;
  }

  // A cell is as wide as the margin and two of the greatest radii, and is found by its key.
  std::int64_t cell_of(const Vec3& place) const {
    constexpr double kMost = 0.49 * kCellsPerAxis;
    std::int64_t key = 0;
    for (int axis = 0; axis < 3; ++axis)
      key = kCellsPerAxis * key +
            static_cast<std::int64_t>(std::clamp(std::floor(place[axis] / (3 * margin_)), -kMost, kMost));
    return key;
  }
  static constexpr std::int64_t kCellsPerAxis = 1 << 20;

  void search(const Step& step) {
    std::vector<NodePair> retired = facets_.retired_edges();
    std::ranges::sort(retired);
    loose_ = surface_;
    for (const NodePair& edge : retired) loose_.insert(loose_.end(), edge.begin(), edge.end());
    std::ranges::sort(loose_);
    loose_.erase(std::unique(loose_.begin(), loose_.end()), loose_.end());
    searched_places_.clear();
    std::vector<std::pair<std::int64_t, std::uint32_t>> cells;
    for (const NodeIndex node : loose_)
      cells.emplace_back(cell_of(searched_places_.emplace_back(place_of(node, step))), cells.size());
    std::ranges::sort(cells);

    const auto near_block = [&](std::size_t block) {
      std::vector<Neighbours> pairs;
      for (std::size_t i = kBlock * block; i < std::min(loose_.size(), kBlock * (block + 1)); ++i) {
        const std::int64_t own = cell_of(searched_places_[i]);
        for (int row = 0; row < 9; ++row) {
          const std::int64_t middle = own + kCellsPerAxis * (kCellsPerAxis * (row / 3 - 1) + row % 3 - 1);
          for (auto other = std::ranges::lower_bound(cells, std::pair(middle - 1, 0U));
               other != cells.end() && other->first <= middle + 1; ++other) {
            if (other->second > i) admit(i, other->second, retired, pairs);
          }
        }
      }
      std::ranges::sort(pairs, {}, &Neighbours::nodes);
      return pairs;
    };
    std::vector<Neighbours> all;
    const std::size_t blocks = (loose_.size() + kBlock - 1) / kBlock;
    parallel_in_order(blocks, blocks, near_block,
                      [&](const std::vector<Neighbours>& some) { all.insert(all.end(), some.begin(), some.end()); });
    pairs_ = std::move(all);
  }

  // Both count among the loose nodes.
  void admit(std::size_t first, std::size_t second, std::span<const NodePair> retired,
             std::vector<Neighbours>& pairs) const {
    const NodePair nodes = {loose_[first], loose_[second]};
    const double radii = radii_[nodes[0]] + radii_[nodes[1]];
    const double distance = norm(searched_places_[second] - searched_places_[first]);
    if (distance > radii + margin_) return;
    if (std::ranges::count(edges_[nodes[0]], nodes[1]) > 0 && !std::ranges::binary_search(retired, nodes)) return;
    const auto known = std::ranges::lower_bound(pairs_, nodes, {}, &Neighbours::nodes);
    pairs.push_back(known != pairs_.end() && known->nodes == nodes ? *known
                                                                   : Neighbours{nodes, std::min(radii, distance)});
  }

  void press(Neighbours& pair, const Step& step, std::vector<Touch>& found) const {
    const Vec3 line = place_of(pair.nodes[1], step) - place_of(pair.nodes[0], step);
    const double distance = norm(line);
    if (distance >= pair.contact_distance || distance == 0) {
      pair.contact_distance =
          std::clamp(distance, pair.contact_distance, radii_[pair.nodes[0]] + radii_[pair.nodes[1]]);
      return;
    }
    kLaw.press(line / distance, pair.contact_distance - distance, masses_, step,
               found.emplace_back(Touch{pair.nodes, {line / 2, line / -2}}));
  }

  const Mesostructure& mesh_;
  const FacetElement& facets_;
  const std::vector<double> masses_;
  const double margin_;
  std::vector<double> radii_;
  std::vector<std::vector<NodeIndex>> edges_;  // the higher ends of each node's
  std::vector<NodeIndex> surface_;

  std::vector<NodeIndex> loose_;
  std::vector<Vec3> searched_places_;  // of those
  std::vector<Neighbours> pairs_;      // sorted
  std::vector<std::vector<Touch>> found_;
  Touches touches_;
  std::uint64_t steps_ = 0;
};

}  // namespace

std::unique_ptr<Element> make_fragment_contact(const Mesostructure& mesh, const FacetElement& facets,
                                               std::vector<double> masses) {
  return std::make_unique<FragmentContact>(mesh, facets, std::move(masses));
}

}  // namespace ldpm
