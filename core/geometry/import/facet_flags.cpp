#include "core/geometry/import/facet_flags.h"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "core/geometry/import/data_file.h"
#include "core/geometry/regions/edge_materials.h"

namespace ldpm {
namespace {

// Where a line has what is read from it, from 0.
struct Layout {
  const char* headings;
  std::size_t tet;
  std::size_t centroid;
  std::size_t normal;
  std::size_t flag;
  bool has_random_field = false;

  std::size_t columns() const { return flag + 1 + (has_random_field ? 3 : 0); }
};

// The preprocessor writes the second pair for the confinement-shear lattice, in the order of the edges.
constexpr std::array<Layout, 4> kLayouts = {{
    {"Tet IDx IDy IDz Vol pArea cx cy cz px py pz qx qy qz sx sy sz mF", 0, 6, 9, 18},
    {"Tet IDx IDy IDz Vol pArea cx cy cz px py pz qx qy qz sx sy sz mF E_rf str_rf frc_rf", 0, 6, 9, 18, true},
    {"Edge Tet IDx IDy IDz Vol pArea cx cy cz Cx Cy Cz pAreaT px py pz qx qy qz sx sy sz mF", 1, 7, 14, 23},
    {"Edge Tet IDx IDy IDz Vol pArea cx cy cz Cx Cy Cz pAreaT px py pz qx qy qz sx sy sz mF E_rf str_rf frc_rf", 1, 7,
     14, 23, true},
}};
constexpr double kMostFlag = 1e6;
constexpr double kMostTilt = 0.045;  // of a facet's normal from its edge, as a sine

// Of the current line.
const Layout& layout_of(const DataFile& file) {
  const auto layout = std::ranges::find(kLayouts, file.column_count(), &Layout::columns);
  if (layout != kLayouts.end()) return *layout;
  file.refuse(fmt::format("expected 19, 22, 24 or 27 columns, such as {}, but found {}; export the mesh again",
                          kLayouts.front().headings, file.column_count()));
}

// The lines of one tet, two on each of its edges.
struct TetLines {
  std::array<std::uint8_t, 6> counts{};
  FacetFlags::OfTet flags{};
  std::array<Vec3, 12> centroids;
};

// A facet's normal lies along its edge, so the order of the lines does not matter.
std::size_t edge_along(const Vec3& normal, const Mesostructure& mesh, const Tet& tet, const TetLines& lines,
                       const DataFile& file) {
  std::pair best(HUGE_VAL, std::size_t{0});
  for (std::size_t edge = 0; edge < kTetEdges.size(); ++edge) {
    const Vec3 line = mesh.positions[tet[kTetEdges[edge][0]]] - mesh.positions[tet[kTetEdges[edge][1]]];
    if (lines.counts[edge] < 2) best = std::min(best, {norm(cross(normalized(normal), normalized(line))), edge});
  }
  if (!(best.first < kMostTilt)) {
    file.refuse(
        "the facet's normal lies along no edge of its tet that lacks a facet; check that the file is of this "
        "mesh, and repeats no line");
  }
  return best.second;
}

bool is_whole_below(double number, double end) { return number >= 0 && number < end && number == std::floor(number); }

std::vector<TetLines> read_lines(DataFile file, const Mesostructure& mesh) {
  std::vector<TetLines> tets(mesh.tets.size());
  std::size_t count = 0;
  const Layout* layout = nullptr;
  std::vector<double> numbers;
  for (; file.next_line(); ++count) {
    if (layout == nullptr) layout = &layout_of(file);
    numbers.resize(layout->columns());
    file.read_numbers(numbers, layout->headings);
    const auto vector_at = [&](std::size_t i) { return Vec3{numbers[i], numbers[i + 1], numbers[i + 2]}; };
    if (!is_whole_below(numbers[layout->tet], static_cast<double>(tets.size()))) {
      file.refuse(
          fmt::format("names tet {}, but the mesh has {}, which count up from 0; check that the file is of this mesh",
                      numbers[layout->tet], tets.size()));
    }
    const double flag = numbers[layout->flag];
    if (!is_whole_below(flag, kMostFlag + 1))
      file.refuse(fmt::format("the material flag {} is not a whole number from 0 up; correct it", flag));
    const auto tet = static_cast<std::size_t>(numbers[layout->tet]);
    TetLines& lines = tets[tet];
    const std::size_t edge = edge_along(vector_at(layout->normal), mesh, mesh.tets[tet], lines, file);
    const std::size_t facet = 2 * edge + lines.counts[edge]++;
    lines.flags[facet] = static_cast<std::uint32_t>(flag);
    lines.centroids[facet] = vector_at(layout->centroid);
  }
  if (count != 12 * mesh.tets.size()) {
    file.refuse_line(0, fmt::format("has {} facets, but the mesh has {}; check that it is whole and of this mesh",
                                    count, 12 * mesh.tets.size()));
  }
  return tets;
}

// The two facets of an edge are told apart by their centroids.
FacetFlags::OfTet flags_in_order(const TetLines& lines, const std::array<Facet, 12>& facets) {
  FacetFlags::OfTet flags = lines.flags;
  for (std::size_t k = 0; k < flags.size(); k += 2) {
    if (dot(lines.centroids[k + 1] - lines.centroids[k], facets[k + 1].centroid - facets[k].centroid) < 0)
      std::swap(flags[k], flags[k + 1]);
  }
  return flags;
}

}  // namespace

FacetFlags::Points::Points(const Mesostructure& mesh)
    : spacing_(std::cbrt(volume_of(mesh) / static_cast<double>(mesh.tets.size()))),
      grid_(bounds_of(mesh.positions), spacing_, mesh.tets.size()) {}

void FacetFlags::Points::add(const Vec3& point) {
  grid_.insert(points_.size(), {point, point});
  points_.push_back(point);
}

std::uint32_t FacetFlags::Points::nearest(const Vec3& point) const {
  std::pair nearest(HUGE_VAL, std::uint32_t{0});
  for (double reach = spacing_ / 64; nearest.first > reach;) {
    reach *= 4;
    grid_.for_each_near(bounds_of(Sphere{point, reach}), [&](std::uint32_t index) {
      nearest = std::min(nearest, {norm(points_[index] - point), index});
    });
  }
  return nearest.second;
}

FacetFlags::FacetFlags(const std::filesystem::path& root, const std::string& name, const Mesostructure& mesh)
    : tets_(mesh), edges_(mesh) {
  const std::vector<TetLines> lines = read_lines(DataFile(root, name), mesh);
  std::map<std::pair<NodeIndex, NodeIndex>, std::map<std::uint32_t, double>> areas;  // by edge and flag
  for (std::size_t i = 0; i < mesh.tets.size(); ++i) {
    const std::array<Facet, 12> facets = facets_of(mesh, mesh.tets[i]);
    const OfTet& flags = of_tets_.emplace_back(flags_in_order(lines[i], facets));
    tets_.add(centroid_of(mesh.positions, mesh.tets[i]));
    for (std::size_t k = 0; k < facets.size(); ++k)
      areas[std::minmax(facets[k].from, facets[k].to)][flags[k]] += facets[k].projected_area;
  }
  const std::vector<Vec3> points = inner_points(mesh);
  for (const auto& [ends, by_flag] : areas) {
    edges_.add((points[ends.first] + points[ends.second]) / 2);
    of_edges_.push_back(std::ranges::max_element(by_flag, {}, [](const auto& entry) { return entry.second; })->first);
  }
}

std::vector<std::uint32_t> FacetFlags::values() const {
  std::set<std::uint32_t> unique;
  for (const OfTet& flags : of_tets_) unique.insert(flags.begin(), flags.end());
  return {unique.begin(), unique.end()};
}

bool has_random_field(const std::filesystem::path& root, const std::string& name) {
  DataFile file(root, name);
  return file.next_line() && layout_of(file).has_random_field;
}

}  // namespace ldpm
