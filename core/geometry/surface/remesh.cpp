#include "core/geometry/surface/remesh.h"

#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"  // in CGAL's snapping, where a flag guards the value
#endif

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Polygon_mesh_processing/corefinement.h>
#include <CGAL/Polygon_mesh_processing/internal/Snapping/snap.h>
#include <CGAL/Polygon_mesh_processing/orient_polygon_soup.h>
#include <CGAL/Polygon_mesh_processing/remesh.h>
#include <CGAL/Polygon_mesh_processing/self_intersections.h>
#include <CGAL/Surface_mesh.h>

namespace ldpm {
namespace {

namespace processing = CGAL::Polygon_mesh_processing;
using Mesh = CGAL::Surface_mesh<CGAL::Epick::Point_3>;
using Vertex = Mesh::Vertex_index;

constexpr double kSharpCosine = 0.82;  // a turn of 35°
constexpr int kPasses = 6;

Vec3 position(const Mesh& mesh, Vertex vertex) {
  const auto& point = mesh.point(vertex);
  return {point.x(), point.y(), point.z()};
}

// Leaves out the triangles that would pinch the surface.
Mesh mesh_of(const Surface& surface) {
  Mesh mesh;
  for (const auto [x, y, z] : surface.vertices) mesh.add_vertex({x, y, z});
  for (const auto [a, b, c] : surface.triangles) mesh.add_face(Vertex(a), Vertex(b), Vertex(c));
  return mesh;
}

Surface surface_from(Mesh& mesh) {
  mesh.collect_garbage();
  Surface result;
  for (const Vertex vertex : mesh.vertices()) result.vertices.push_back(position(mesh, vertex));
  for (const auto face : mesh.faces()) {
    const auto first = mesh.halfedge(face);
    result.triangles.push_back(
        {mesh.source(first).idx(), mesh.target(first).idx(), mesh.target(mesh.next(first)).idx()});
  }
  return result;
}

Vec3 direction(const Mesh& mesh, Mesh::Halfedge_index side) {
  return normalized(position(mesh, mesh.target(side)) - position(mesh, mesh.source(side)));
}

bool is_sharp(const Mesh& mesh, Mesh::Halfedge_index side) {
  const auto normal = [&](auto own) {
    return normalized(cross(direction(mesh, own), direction(mesh, mesh.next(own))));
  };
  return dot(normal(side), normal(mesh.opposite(side))) < kSharpCosine;
}

// Where kept edges end, branch or turn.
bool is_corner(const Mesh& mesh, const Mesh::Property_map<Mesh::Edge_index, bool>& kept, Vertex vertex) {
  std::vector<Vec3> edges;
  for (const auto side : mesh.halfedges_around_target(mesh.halfedge(vertex))) {
    if (kept[mesh.edge(side)]) edges.push_back(direction(mesh, side));
  }
  return edges.size() == 2 ? -dot(edges[0], edges[1]) < kSharpCosine : !edges.empty();
}

}  // namespace

Surface snap_open_edges(Surface surface, double tolerance) {
  processing::orient_polygon_soup(surface.vertices, surface.triangles);
  Mesh mesh = mesh_of(surface);
  processing::experimental::snap_borders(mesh, mesh.add_property_map<Vertex, double>("v:tolerance", tolerance).first);
  return surface_from(mesh);
}

std::optional<Vec3> find_self_intersection(const Surface& surface) {
  const Mesh mesh = mesh_of(surface);
  for (const auto side : mesh.halfedges()) {
    if (mesh.is_border(side)) return position(mesh, mesh.target(side));
  }
  std::vector<std::pair<Mesh::Face_index, Mesh::Face_index>> pairs;
  processing::self_intersections(mesh, std::back_inserter(pairs), CGAL::parameters::maximum_number(1));
  if (pairs.empty()) return std::nullopt;
  return position(mesh, mesh.target(mesh.halfedge(pairs[0].first)));
}

std::optional<Surface> difference(const Surface& solid, const Surface& cutter) {
  Mesh mesh = mesh_of(solid);
  Mesh other = mesh_of(cutter);
  if (!processing::corefine_and_compute_difference(mesh, other, mesh)) return std::nullopt;
  return surface_from(mesh);
}

Surface remesh(const Surface& surface, double side, std::span<const std::size_t> patches) {
  Mesh mesh = mesh_of(surface);
  auto kept = mesh.add_property_map<Mesh::Edge_index, bool>("e:kept", false).first;
  auto corners = mesh.add_property_map<Vertex, bool>("v:corner", false).first;
  const auto patch = [&](Mesh::Halfedge_index own) { return patches.empty() ? 0 : patches[mesh.face(own).idx()]; };
  for (const auto edge : mesh.edges()) {
    kept[edge] = is_sharp(mesh, edge.halfedge()) || patch(edge.halfedge()) != patch(mesh.opposite(edge.halfedge()));
  }
  for (const Vertex vertex : mesh.vertices()) corners[vertex] = is_corner(mesh, kept, vertex);
  processing::isotropic_remeshing(
      mesh.faces(), side, mesh,
      CGAL::parameters::number_of_iterations(kPasses).edge_is_constrained_map(kept).vertex_is_constrained_map(corners));
  return surface_from(mesh);
}

}  // namespace ldpm
