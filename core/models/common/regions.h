#pragma once

#include <functional>

#include "core/geometry/regions/edge_materials.h"
#include "core/models/compiled_job.h"

// Where a job's regions and interfaces lie. Faults are thrown as InputError.
namespace ldpm {

// It refuses what lies wholly outside `specimen`.
MaterialMap build_material_map(const LayoutSpec& layout, const Bounds& specimen);

// Calls visit(from, to) for the line through each facet.
using LineSource = std::function<void(const std::function<void(const Vec3&, const Vec3&)>& visit)>;

// Refuses a region or an interface that holds none of these lines, and none of the model's elastic tets. A flag
// may hold a few of the `facets` around a line, and so none of the lines.
void check_coverage(const Model& model, const LineSource& lines, const EdgeMaterials& facets = {});

}  // namespace ldpm
