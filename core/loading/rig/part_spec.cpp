#include "core/loading/rig/part_spec.h"

#include <fmt/format.h>

#include "common/input_error.h"
#include "common/text.h"
#include "core/loading/job_vectors.h"
#include "ldpm/v1/loading.pb.h"

namespace ldpm {

Selection selection_of(const v1::Selection& given, const std::string& key, const Specimen& specimen) {
  if (given.ByteSizeLong() == 0)
    throw InputError::at_key(key, "is empty; give a face, x, y, z, box, nodes, near or bar");
  Selection selection{.nodes = {given.nodes().begin(), given.nodes().end()}};
  if (given.face() != v1::Selection::FACE_UNSPECIFIED) selection.face = static_cast<Face>(given.face() - 1);
  if (given.has_x()) selection.planes[0] = given.x();
  if (given.has_y()) selection.planes[1] = given.y();
  if (given.has_z()) selection.planes[2] = given.z();
  if (!given.bar().empty()) selection.bar = bar_named(Keys(given, key), "bar", given.bar(), specimen);
  if (given.has_tolerance()) selection.tolerance = given.tolerance();
  if (!given.box().empty()) selection.box = box_of(given.box());
  if (!given.near().empty()) selection.near = point_of(given.near());
  for (const NodeIndex node : selection.nodes) {
    if (node < specimen.node_count()) continue;
    throw InputError::at_key(key + ".nodes",
                             fmt::format("has {}, but the last node is {}", node, specimen.node_count() - 1));
  }
  return selection;
}

std::size_t bar_named(const Keys& keys, std::string_view key, const std::string& name, const Specimen& specimen) {
  std::vector<std::string> names;
  for (const BarKind& kind : specimen.bars().kinds) {
    if (lower_case(kind.name) == lower_case(name)) return names.size();
    names.push_back(kind.name);
  }
  keys.refuse(key, names.empty()
                       ? "names a bar, but the job has no [[bars]]"
                       : fmt::format("names \"{}\", but the bars are only: {}", name, fmt::join(names, ", ")));
}

Vec3 travel_of(const v1::Platen& given, const Keys& keys) {
  const int face = given.on().face() - 1;
  if (given.direction().empty() && face >= 0 && face <= static_cast<int>(Face::kTop))
    return (face % 2 == 0 ? 1 : -1) * unit_vector(face / 2);
  keys.need({"direction"}, "give the platen's positive travel, such as [0, 0, -1]");
  return unit_of(keys, "direction", given.direction());
}

}  // namespace ldpm
