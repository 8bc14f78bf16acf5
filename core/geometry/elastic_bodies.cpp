#include "core/geometry/elastic_bodies.h"

#include <fmt/core.h>

#include <boost/pending/disjoint_sets.hpp>
#include <map>
#include <optional>
#include <set>

#include "common/input_error.h"
#include "core/geometry/solid.h"

namespace ldpm {
namespace {

constexpr double kTieTolerance = 0.02;  // over the size of the triangle

std::vector<ElasticPart> connected_parts(const std::vector<Tet>& tets, std::size_t nodes) {
  boost::disjoint_sets_with_storage<> sets(nodes);
  for (const Tet& tet : tets) {
    for (const std::size_t node : tet) sets.union_set(std::size_t{tet[0]}, node);
  }
  std::map<std::size_t, std::size_t> part_of;
  std::vector<ElasticPart> parts;
  for (const Tet& tet : tets) {
    const auto [entry, is_new] = part_of.emplace(sets.find_set(std::size_t{tet[0]}), parts.size());
    (is_new ? parts.emplace_back() : parts[entry->second]).tets.push_back(tet);
  }
  return parts;
}

// One side of an interface.
class Side {
 public:
  Side(const std::vector<Vec3>& positions, const std::vector<Triangle>& skin)
      : surface_{positions, skin},
        size_(std::sqrt(area_of(surface_) / static_cast<double>(skin.size()))),
        solid_(surface_, 2 * size_) {}

  bool buries(const Vec3& point) const { return solid_.contains(point) && !tie_at(point); }

  std::optional<Tie> tie_at(const Vec3& point) const {
    std::optional<Tie> tie;
    double nearest = HUGE_VAL;
    solid_.triangles().for_each_near(bounds_of(Sphere{point, size_}), [&](std::uint32_t index) {
      const Triangle& face = surface_.triangles[index];
      const Vec3 area = area_vector(surface_, face);
      const Vec3 foot = solid_.nearest_point(index, point);
      if (norm(foot - point) > std::min(nearest, kTieTolerance * std::sqrt(norm(area)))) return;
      nearest = norm(foot - point);
      tie = Tie{.masters = face};
      for (int k = 0; k < 3; ++k) {
        const Vec3 opposite =
            cross(surface_.vertices[face[(k + 1) % 3]] - foot, surface_.vertices[face[(k + 2) % 3]] - foot);
        tie->weights[k] = dot(opposite, area) / (2 * dot(area, area));
      }
    });
    return tie;
  }

  std::vector<Tie> ties_to(const Side& masters) const {
    std::set<NodeIndex> nodes;
    for (const Triangle& face : surface_.triangles) nodes.insert(face.begin(), face.end());
    std::vector<Tie> ties;
    for (const NodeIndex node : nodes) {
      if (const std::optional<Tie> tie = masters.tie_at(surface_.vertices[node])) ties.emplace_back(*tie).slave = node;
    }
    return ties;
  }

  void add_bare_faces(const Side& other, std::vector<Triangle>& skin) const {
    for (const Triangle& face : surface_.triangles) {
      const std::vector<Vec3>& at = surface_.vertices;
      if (!other.tie_at((at[face[0]] + at[face[1]] + at[face[2]]) / 3)) skin.push_back(face);
    }
  }

 private:
  Surface surface_;
  double size_;
  Solid solid_;
};

// Where three meshes meet, a node that is already in a tie stays out of the next, so that no chain can close.
void add_ties(const std::vector<Tie>& more, std::vector<Tie>& ties) {
  std::set<NodeIndex> taken;
  for (const Tie& tie : ties) taken.insert({tie.slave, tie.masters[0], tie.masters[1], tie.masters[2]});
  std::ranges::copy_if(more, std::back_inserter(ties), [&](const Tie& tie) { return !taken.contains(tie.slave); });
}

}  // namespace

ElasticBodies split_at_box(Mesostructure& mesh, const Bounds& box) {
  const double rounding = 1e-6 * norm(box.high - box.low);
  const auto is_inside = [&](NodeIndex node) { return distance_to(box, mesh.positions[node]) <= rounding; };
  const auto lies_inside = [&](const Tet& tet) { return std::ranges::all_of(tet, is_inside); };
  const std::span outer(std::stable_partition(mesh.tets.begin(), mesh.tets.end(), lies_inside), mesh.tets.end());
  if (outer.empty()) return {};
  const std::size_t inner_tets = mesh.tets.size() - outer.size();

  std::vector<bool> in_lattice(mesh.positions.size());
  for (const Tet& tet : std::span(mesh.tets).first(inner_tets)) {
    for (const NodeIndex node : tet) in_lattice[node] = true;
  }
  ElasticBodies bodies{.skin = boundary_of(mesh)};
  std::vector<NodeIndex> numbers(mesh.positions.size());
  std::vector<double> diameters;
  for (const bool lattice_turn : {true, false}) {
    for (std::size_t node = 0; node < numbers.size(); ++node) {
      if (in_lattice[node] != lattice_turn) continue;
      numbers[node] = bodies.positions.size();
      bodies.positions.push_back(mesh.positions[node]);
      if (lattice_turn) diameters.push_back(mesh.diameters[node]);
    }
  }
  const auto renumber = [&](auto& elements) {
    for (auto& element : elements) {
      for (NodeIndex& node : element) node = numbers[node];
    }
  };
  renumber(mesh.tets);
  renumber(bodies.skin);
  bodies.parts = connected_parts({outer.begin(), outer.end()}, numbers.size());
  bodies.specimen_nodes = bodies.positions.size();
  mesh.tets.resize(inner_tets);
  mesh.positions.assign(bodies.positions.data(), bodies.positions.data() + diameters.size());
  mesh.diameters = std::move(diameters);
  return bodies;
}

void tie_on(const Mesostructure& lattice, const Mesostructure& piece, ElasticPart part, ElasticBodies& bodies) {
  if (bodies.parts.empty()) bodies = {.positions = lattice.positions, .skin = boundary_of(lattice)};
  const auto [low, high] = bounds_of(bodies.positions);
  const auto shifted = [first = static_cast<NodeIndex>(bodies.positions.size())](auto elements) {
    for (auto& element : elements) {
      for (NodeIndex& node : element) node += first;
    }
    return elements;
  };
  bodies.positions.insert(bodies.positions.end(), piece.positions.begin(), piece.positions.end());
  bodies.specimen_nodes = bodies.positions.size();
  part.tets = shifted(piece.tets);
  const Side host(bodies.positions, bodies.skin);
  const Side guest(bodies.positions, shifted(boundary_of(piece)));
  std::array ties = {guest.ties_to(host), host.ties_to(guest)};

  const auto is_buried = [&](const Tet& tet) {
    const std::vector<Vec3>& at = piece.positions;
    return host.buries((at[tet[0]] + at[tet[1]] + at[tet[2]] + at[tet[3]]) / 4);
  };
  const bool overlaps = std::ranges::any_of(piece.tets, is_buried);
  if (overlaps || std::max(ties[0].size(), ties[1].size()) < 3) {
    const Bounds own = bounds_of(piece.positions);
    const auto span = [](const Vec3& a, const Vec3& b) {
      return fmt::format("[{:g}, {:g}, {:g}] to [{:g}, {:g}, {:g}]", a.x, a.y, a.z, b.x, b.y, b.z);
    };
    throw InputError::at_key(
        part.key, fmt::format("{} the specimen: it spans {}, and the specimen {}; place it with offset and mirror",
                              overlaps ? "overlaps" : "does not touch", span(own.low, own.high), span(low, high)));
  }
  add_ties(ties[ties[0].size() >= ties[1].size() ? 0 : 1], bodies.ties);
  bodies.skin.clear();
  host.add_bare_faces(guest, bodies.skin);
  guest.add_bare_faces(host, bodies.skin);
  bodies.parts.push_back(std::move(part));
}

}  // namespace ldpm
