#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "core/geometry/regions/edge_materials.h"
#include "core/geometry/surface/surface.h"
#include "core/solvers/model.h"
#include "spec/keys.h"

namespace ldpm {

namespace v1 {
class JobSpec;
class Region;
}  // namespace v1

// Where a job's [[regions]] and [[interfaces]] lie, and its [random_field]. Faults are thrown as InputError.

void resolve_regions(v1::JobSpec& job);

// Of a region that has a file.
Surface region_surface(const v1::Region& given, const std::filesystem::path& inputs);

// The index of the region with this name, or kRest for "rest". `keys` is the table that holds the name, under `key`.
int region_named(const v1::JobSpec& job, const Keys& keys, std::string_view key, const std::string& name);

// It refuses what lies wholly outside `specimen`. `imported` is the whole mesh, which flags need.
MaterialMap build_material_map(const v1::JobSpec& resolved, const std::filesystem::path& inputs, const Bounds& specimen,
                               const Mesostructure* imported);

// Of what specimen.facet_file holds in vain.
std::optional<std::string> facet_file_warning(const v1::JobSpec& resolved, const std::filesystem::path& inputs);

std::optional<RandomField> random_field_of(const v1::JobSpec& resolved);

// Calls visit(from, to) for the line through each facet.
using LineSource = std::function<void(const std::function<void(const Vec3&, const Vec3&)>& visit)>;

// Refuses a region or an interface that holds none of these lines, and none of the model's elastic tets. A flag
// may hold a few of the `facets` around a line, and so none of the lines.
void check_coverage(const Model& model, const LineSource& lines, const EdgeMaterials& facets = {});

}  // namespace ldpm
