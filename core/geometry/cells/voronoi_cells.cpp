#include "core/geometry/cells/voronoi_cells.h"

#include <voro++/voro++.hh>

namespace ldpm {
namespace {

constexpr double kLeastArea = 1e-6;  // over ℓf²
constexpr double kRoundingArea = 1e-12;
constexpr int kWallId = -10;

struct CellFace {
  int neighbour;  // negative for a wall
  Polygon corners;
};

// voro++ has absolute tolerances, so it works in units of ℓf.
class Tessellator {
 public:
  Tessellator(const VoronoiDomain& domain, const Nuclei& nuclei, const NucleusSpacing& spacing, CellDetail detail)
      : domain_(domain), nuclei_(nuclei), spacing_(spacing), detail_(detail), unit_(spacing.fine) {}

  VoronoiCells run() {
    constexpr double kNucleiPerBlock = 5;
    constexpr double kRim = 1e-9;  // A nucleus on the upper bound would be dropped.
    const Vec3 size = (domain_.bounds.high - domain_.bounds.low) / unit_;
    const double block =
        std::cbrt(kNucleiPerBlock * size.x * size.y * size.z / static_cast<double>(nuclei_.points.size()));
    const auto blocks = [&](int axis) { return 1 + static_cast<int>(size[axis] / block); };
    voro::container container(0, size.x + kRim, 0, size.y + kRim, 0, size.z + kRim, blocks(0), blocks(1), blocks(2),
                              false, false, false, 8);
    for (std::size_t i = 0; i < nuclei_.points.size(); ++i) {
      const Vec3 at = (nuclei_.points[i].position - domain_.bounds.low) / unit_;
      container.put(static_cast<int>(i), at.x, at.y, at.z);
    }
    result_.volumes.resize(nuclei_.points.size());
    voro::c_loop_all loop(container);
    for (bool more = loop.start(); more; more = loop.inc()) {
      if (!container.compute_cell(cell_, loop)) continue;
      domain_.skin ? add_cell_within(*domain_.skin, loop.pid()) : add_cell(loop.pid());
    }
    sort_contacts();
    return std::move(result_);
  }

 private:
  bool cut(voro::voronoicell_neighbor& cell, const Vec3& nucleus, const ConvexSet& set) const {
    return std::ranges::all_of(set.sides, [&](const HalfSpace& side) {
      return cell.nplane(side.normal.x, side.normal.y, side.normal.z, -2 * side.height_of(nucleus) / unit_, kWallId);
    });
  }

  std::vector<CellFace> faces_around(const Vec3& nucleus) {
    cell_.neighbors(neighbours_);
    cell_.face_vertices(faces_);
    cell_.vertices(vertices_);
    std::vector<CellFace> faces;
    const int* entry = faces_.data();
    for (const int neighbour : neighbours_) {
      const std::span corners(entry + 1, *entry);
      entry += 1 + corners.size();
      Polygon& face = faces.emplace_back(CellFace{neighbour}).corners;
      for (const std::size_t k : corners)
        face.push_back(nucleus + unit_ * Vec3{vertices_[3 * k], vertices_[3 * k + 1], vertices_[3 * k + 2]});
    }
    return faces;
  }

  double reach() { return unit_ * std::sqrt(cell_.max_radius_squared()) / 2; }

  std::vector<Polygon> less(std::vector<Polygon> pieces, std::span<const ConvexSet> voids) const {
    return without(std::move(pieces), voids, kRoundingArea * unit_ * unit_);
  }

  void add_cell(NodeIndex index) {
    const Vec3 nucleus = nuclei_.points[index].position;
    cut(cell_, nucleus, domain_.body);
    double volume = cell_.volume();
    const double radius = reach();
    std::vector<ConvexSet> voids;
    for (const ConvexSet& hole : domain_.voids) {
      if (hole.height_of(nucleus) > radius) continue;
      overlap_ = cell_;
      if (!cut(overlap_, nucleus, hole)) continue;
      volume -= overlap_.volume();
      voids.push_back(hole);
    }
    result_.volumes[index] = volume * unit_ * unit_ * unit_;
    for (const auto& [neighbour, corners] : faces_around(nucleus)) {
      if (neighbour < 0 ? detail_ == CellDetail::kTriangles : neighbour > static_cast<int>(index))
        add_face(index, neighbour, less({corners}, voids));
    }
  }

  // It is the sum of the pyramids on what the nucleus sees. A contact is what both nuclei see of their face.
  void add_cell_within(const Skin& skin, NodeIndex index) {
    const Vec3 nucleus = nuclei_.points[index].position;
    const std::vector<CellFace> faces = faces_around(nucleus);
    ConvexSet cell;
    for (const CellFace& face : faces) {
      if (face.neighbour < 0) continue;
      const Vec3& other = nuclei_.points[face.neighbour].position;
      const Vec3 normal = normalized(other - nucleus);
      cell.sides.push_back({normal, dot(normal, nucleus + other) / 2});
    }
    const auto add_pyramids = [&](const std::vector<Polygon>& bases) {
      for (const Polygon& base : bases)
        result_.volumes[index] += std::abs(dot(area_vector(base), base[0] - nucleus)) / 3;
    };
    // No point of the solid is further than this from its nearest nucleus.
    const double radius = std::min(reach(), 2 * std::max(spacing_.fine, spacing_.coarse));
    const Skin::View view = skin.view_in({nucleus, radius});
    for (const CellFace& face : faces) {
      if (face.neighbour < 0) continue;
      const std::vector<Polygon> seen = less({face.corners}, view.shadows);
      add_pyramids(seen);
      if (face.neighbour < static_cast<int>(index) || seen.empty()) continue;
      const Sphere beyond{nuclei_.points[face.neighbour].position, radius};
      add_face(index, face.neighbour, less(seen, skin.view_in(beyond).shadows));
    }
    for (std::size_t i = 0; i < view.walls.size(); ++i) {
      Polygon wall = part_within(view.walls[i], cell);
      if (wall.empty()) continue;
      const std::span shadows(view.shadows);
      const std::vector<Polygon> seen = less(less({std::move(wall)}, shadows.first(i)), shadows.subspan(i + 1));
      add_pyramids(seen);
      if (detail_ == CellDetail::kTriangles) add_face(index, kWallId, seen);
    }
  }

  void add_face(NodeIndex index, int neighbour, const std::vector<Polygon>& pieces) {
    const Vec3 nucleus = nuclei_.points[index].position;
    const std::uint32_t contact = neighbour < 0 ? CellTriangle::kOnWall : result_.contacts.size();
    const std::size_t triangles_before = result_.triangles.size();
    double area = 0;
    Vec3 moment;
    for (const Polygon& piece : pieces) {
      for (std::size_t k = 2; k < piece.size(); ++k) {
        const double part = norm(cross(piece[k - 1] - piece[0], piece[k] - piece[0])) / 2;
        area += part;
        moment += part * ((piece[0] + piece[k - 1] + piece[k]) / 3 - nucleus);
        if (detail_ == CellDetail::kTriangles)
          result_.triangles.push_back({{piece[0], piece[k - 1], piece[k]}, index, contact});
      }
    }
    if (area < kLeastArea * unit_ * unit_) return result_.triangles.resize(triangles_before);
    if (neighbour < 0) return;
    // A face changes only if a nucleus comes or goes in the empty sphere around one of its corners.
    const auto is_fixed = [&](const Vec3& corner) {
      return is_settled(nuclei_, spacing_, {corner, norm(corner - nucleus)});
    };
    const auto has_fixed_corners = [&](const Polygon& piece) { return std::ranges::all_of(piece, is_fixed); };
    const Vec3 line = nuclei_.points[neighbour].position - nucleus;
    result_.contacts.push_back({index, static_cast<NodeIndex>(neighbour), normalized(line), moment / area, norm(line),
                                area, std::ranges::all_of(pieces, has_fixed_corners)});
  }

  void sort_contacts() {
    const auto ends = [](const CellContact& contact) { return std::pair(contact.from, contact.to); };
    const std::vector<CellContact> unsorted = result_.contacts;
    std::ranges::sort(result_.contacts, {}, ends);
    for (CellTriangle& triangle : result_.triangles) {
      if (triangle.contact == CellTriangle::kOnWall) continue;
      triangle.contact = std::ranges::lower_bound(result_.contacts, ends(unsorted[triangle.contact]), {}, ends) -
                         result_.contacts.begin();
    }
  }

  const VoronoiDomain& domain_;
  const Nuclei& nuclei_;
  const NucleusSpacing& spacing_;
  CellDetail detail_;
  double unit_;
  voro::voronoicell_neighbor cell_;
  voro::voronoicell_neighbor overlap_;
  std::vector<int> neighbours_;
  std::vector<int> faces_;
  std::vector<double> vertices_;
  VoronoiCells result_;
};

}  // namespace

VoronoiCells tessellate(const VoronoiDomain& domain, const Nuclei& nuclei, const NucleusSpacing& spacing,
                        CellDetail detail) {
  return Tessellator(domain, nuclei, spacing, detail).run();
}

}  // namespace ldpm
