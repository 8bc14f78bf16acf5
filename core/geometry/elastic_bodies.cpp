#include "core/geometry/elastic_bodies.h"

#include <fmt/core.h>

#include <boost/pending/disjoint_sets.hpp>
#include <map>
#include <optional>
#include <set>

#include "common/input_error.h"
#include "core/geometry/surface/solid.h"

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

// Near the centroid. Uneven weights keep it from lying right below an edge of a regular mesh.
Vec3 point_in(const std::vector<Vec3>& at, const Tet& tet) {
  return 0.2413 * at[tet[0]] + 0.2571 * at[tet[1]] + 0.2339 * at[tet[2]] + 0.2677 * at[tet[3]];
}

// One side of an interface.
class Side {
 public:
  Side(const std::vector<Vec3>& positions, const std::vector<Triangle>& skin)
      : surface_{positions, skin},
        size_(std::sqrt(area_of(surface_) / static_cast<double>(skin.size()))),
        solid_(surface_, 2 * size_) {}

  bool contains(const Vec3& point) const { return distance_to(solid_.bounds(), point) <= 0 && solid_.contains(point); }
  bool buries(const Vec3& point) const { return contains(point) && !tie_at(point); }

  // The flat facets of a coarse ring cut a little into the round specimen that it fits. That is no overlap.
  bool is_under_curved_face(const Vec3& point) const {
    std::vector<Vec3> normals;
    std::optional<Vec3> facing;
    double depth = size_ / 4;
    solid_.triangles().for_each_near(bounds_of(Sphere{point, 2 * size_}), [&](std::uint32_t index) {
      normals.push_back(normalized(area_vector(surface_, surface_.triangles[index])));
      if (const double distance = norm(solid_.nearest_point(index, point) - point); distance < depth) {
        depth = distance;
        facing = normals.back();
      }
    });
    return facing && std::ranges::any_of(normals, [&](const Vec3& normal) {
             return dot(normal, *facing) > 0.7 && dot(normal, *facing) < 0.9999;
           });
  }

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

// A piece that is thinner than the tolerance of a tie is buried nowhere, yet may lie wholly inside.
bool sinks_into(const Side& host, const std::vector<Vec3>& positions, const std::vector<Tet>& tets) {
  return std::ranges::any_of(tets, [&](const Tet& tet) { return host.buries(point_in(positions, tet)); }) ||
         std::ranges::all_of(tets, [&](const Tet& tet) { return host.contains(point_in(positions, tet)); });
}

// Coarse tets can cover much of a finer mesh while their own middles stay outside of it.
bool covers(const Side& guest, const std::vector<Vec3>& positions, const std::vector<Tet>& tets) {
  return std::ranges::any_of(tets, [&](const Tet& tet) {
    const Vec3 point = point_in(positions, tet);
    return guest.buries(point) && !guest.is_under_curved_face(point);
  });
}

// A node of the first piece that no tie holds.
std::optional<NodeIndex> find_loose_piece(const std::vector<ElasticPart>& pieces, const std::vector<Tie>& ties) {
  std::set<NodeIndex> held;
  for (const Tie& tie : ties) held.insert({tie.slave, tie.masters[0], tie.masters[1], tie.masters[2]});
  const auto is_held = [&](const Tet& tet) {
    return std::ranges::any_of(tet, [&](NodeIndex node) { return held.contains(node); });
  };
  for (const ElasticPart& piece : pieces) {
    if (std::ranges::none_of(piece.tets, is_held)) return piece.tets.front().front();
  }
  return std::nullopt;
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

  const std::vector<Vec3>& at = bodies.positions;
  const std::vector<ElasticPart> pieces = connected_parts(part.tets, at.size());
  const bool overlaps =
      std::ranges::any_of(pieces, [&](const ElasticPart& own) { return sinks_into(host, at, own.tets); }) ||
      covers(guest, at, lattice.tets) ||
      std::ranges::any_of(bodies.parts, [&](const ElasticPart& other) { return covers(guest, at, other.tets); });
  if (overlaps || std::max(ties[0].size(), ties[1].size()) < 3) {
    const Bounds own = bounds_of(piece.positions);
    const auto span = [](const Vec3& a, const Vec3& b) {
      return fmt::format("[{:g}, {:g}, {:g}] to [{:g}, {:g}, {:g}]", a.x, a.y, a.z, b.x, b.y, b.z);
    };
    throw InputError::at_key(
        part.key, fmt::format("{} the specimen: it spans {}, and the specimen {}; place it with offset and mirror, "
                              "and give its unit if that is not mm",
                              overlaps ? "overlaps" : "does not touch", span(own.low, own.high), span(low, high)));
  }
  const std::vector<Tie>& chosen = ties[ties[0].size() >= ties[1].size() ? 0 : 1];
  if (const std::optional<NodeIndex> node = find_loose_piece(pieces, chosen)) {
    throw InputError::at_key(part.key,
                             fmt::format("has a separate piece at [{:g}, {:g}, {:g}] that does not touch the specimen; "
                                         "merge the nodes that the pieces share, or save one piece a file",
                                         at[*node].x, at[*node].y, at[*node].z));
  }
  add_ties(chosen, bodies.ties);
  bodies.skin.clear();
  host.add_bare_faces(guest, bodies.skin);
  guest.add_bare_faces(host, bodies.skin);
  bodies.parts.push_back(std::move(part));
}

}  // namespace ldpm
