#pragma once

#include <memory>

#include "core/drawing/triangles.h"
#include "core/geometry/surface/indexed_surface.h"
#include "core/loading/specimen/specimen.h"
#include "core/models/compiled_job.h"

namespace ldpm {

// A solid in few triangles. Its edges and bounds are those of the true one.
struct Likeness {
  Triangles skin;
  std::vector<Line> edges;
  Bounds bounds;
};

// A job's specimen as a skin with no mesh inside. The standard tests are built on it by the code that builds them on
// the mesh, so a drawing cannot put a part anywhere else than the run does.
class StandIn {
 public:
  // Its skin has nodes along the borders of `boxes`, so that they select as much as on a mesh. Throws InputError.
  explicit StandIn(const CompiledJob& job, std::span<const Bounds> boxes = {});
  StandIn(const StandIn&) = delete;

  const Specimen& specimen() const { return *specimen_; }
  // Of the shape or the imported mesh.
  const Likeness& own() const { return own_; }
  const std::vector<Likeness>& elastic_meshes() const { return elastic_meshes_; }
  // Of all those.
  const Triangles& skin() const { return skin_; }
  // It has the nodes of the specimen, if that is imported.
  const Mesostructure& mesh() const { return mesh_; }

  // The measure of arrows, pads and the like, mm.
  double scale() const { return scale_; }
  // In pieces that are small enough to follow a curved border.
  Triangles fine(const Triangles& triangles) const;
  // Whether the point is in the specimen's own solid, and not on its skin.
  bool is_deep_inside(const Vec3& point) const;

 private:
  void outline_bars(std::span<const BarRow> rows);

  Likeness own_;
  std::vector<Likeness> elastic_meshes_;
  Triangles skin_;
  double scale_ = 0;
  std::unique_ptr<IndexedSurface> solid_;
  Mesostructure mesh_;
  Surface whole_;
  BarMesh bars_;
  std::unique_ptr<Specimen> specimen_;
};

}  // namespace ldpm
