#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/base/key.h"
#include "core/elements/bars/bar_mesh.h"
#include "core/geometry/elastic_bodies.h"
#include "core/geometry/tube.h"
#include "core/loading/loading.h"

namespace ldpm {

struct Surface;

// In the order of the extremes of x, y and z; the sides are all but the bottom and top.
enum class Face { kLeft, kRight, kFront, kBack, kBottom, kTop, kSides, kAll };

// The nodes that meet every criterion given.
struct Selection {
  std::optional<Face> face;
  std::array<std::optional<double>, 3> planes;
  std::optional<Bounds> box;
  std::optional<double> tolerance;  // of planes and the box, mm
  std::vector<NodeIndex> nodes;
  std::optional<Vec3> near;        // keeps only the nearest
  std::optional<std::size_t> bar;  // a kind of bar, whose nodes it selects in place of the concrete's
  std::optional<Tube> cylinder;
};

// The most by which a node stands out of a round wall, over the node spacing.
inline constexpr double kFacetBulge = 0.1;

// A mesh as a lab sees it: where things can be attached, and what instruments would read.
class Specimen {
 public:
  // `mesh` and `bars` must outlive it. The plates of platens are no part of it.
  Specimen(const Mesostructure& mesh, const ElasticBodies& bodies, const BarMesh* bars = nullptr);
  // One that is not meshed yet, for a drawing. `lattice` has the first vertices of its skin.
  Specimen(const Surface& skin, const Mesostructure& lattice, double node_spacing, const BarMesh& bars);

  bool is_meshed() const { return !foreseen_spacing_; }
  const BarMesh& bars() const { return bars_; }
  // These two count the nodes of bars, which come last. All else is of the solid alone.
  std::size_t node_count() const { return positions().size() + bars_.positions.size(); }
  const Vec3& position(NodeIndex node) const {
    return node < positions().size() ? positions()[node] : bars_.position(node);
  }
  // With those that the bars have registered.
  std::size_t body_count() const { return positions().size() + bars_.body_count(); }

  const std::vector<Vec3>& positions() const { return positions_.empty() ? mesh_.positions : positions_; }
  // Its cell can turn, and carry a moment.
  bool is_in_lattice(NodeIndex node) const { return node < mesh_.positions.size(); }
  const Mesostructure& mesh() const { return mesh_; }
  // Those of the lattice and of the elastic parts.
  std::vector<Tet> tets() const;
  const std::vector<Triangle>& boundary() const { return boundary_; }
  const Bounds& bounds() const { return bounds_; }
  Vec3 size() const { return bounds_.high - bounds_.low; }
  Vec3 middle() const { return (bounds_.low + bounds_.high) / 2; }
  double volume() const { return volume_; }
  // Coordinates that differ by less are the same, mm.
  double rounding() const { return rounding_; }
  // The mean length of an edge on the lattice's part of the surface, mm.
  double node_spacing() const;

  // Throws InputError, at `key`, if the selection lists a node that the specimen lacks.
  void check(const Selection& selection, const Key& key) const;
  std::vector<NodeIndex> nodes(const Selection& selection) const;
  // Unless the selection names a bar, these are only the ends that lie in it, which a grip there would hold too.
  std::vector<NodeIndex> bar_nodes(const Selection& selection) const;
  // The triangles of the surface whose corners are all selected.
  std::vector<Triangle> faces(const Selection& selection) const;
  // Its length is the area, and it points outwards.
  Vec3 area_vector(const Triangle& face) const;

  double section_at(int axis, double position) const;
  // The section that stresses refer to: the least one, such as a dog-bone's neck or the ligament at a notch.
  double nominal_section(int axis) const;

  // The motion along `direction` at a point, from the tet around it. Empty if the point is outside.
  std::optional<Pattern> motion_at(const Vec3& point, const Vec3& direction) const;
  // The normal strain along the unit vector `direction`, averaged over the volume.
  Pattern mean_strain(const Vec3& direction) const;

 private:
  bool is_on(const Triangle& triangle, Face face) const;
  double radial_slack(const Selection& selection) const;
  bool is_within(const Vec3& point, const Selection& selection, double radial_slack) const;
  std::vector<NodeIndex> nearest_of(std::vector<NodeIndex> nodes, const Selection& selection) const;

  const Mesostructure& mesh_;
  const BarMesh& bars_;
  std::vector<Vec3> positions_;  // if there are elastic parts
  std::vector<Tet> elastic_tets_;
  std::vector<Triangle> boundary_;
  Bounds bounds_;
  double volume_;
  double rounding_;  // Imported coordinates have passed through single precision.
  std::optional<double> foreseen_spacing_;
};

}  // namespace ldpm
