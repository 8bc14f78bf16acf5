#include "core/models/common/region_spec.h"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <memory>
#include <set>

#include "common/input_error.h"
#include "common/text.h"
#include "core/geometry/import/facet_flags.h"
#include "core/geometry/import/stl.h"
#include "core/geometry/surface/indexed_surface.h"
#include "core/loading/job_vectors.h"
#include "core/models/common/length_unit.h"
#include "core/models/common/specimen_spec.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {
namespace {

void resolve_region(v1::Region& region, const std::string& key, const v1::Specimen& specimen) {
  const Keys keys(region, key);
  if (!region.has_cylinder() && region.file().empty() && !region.has_layers() && !region.has_flag())
    keys.need({"box"}, "say where the region lies, by box, cylinder, file, layers or flag");
  if (region.name().empty()) keys.need({"material"}, "give the keys that differ there, or a name to refer to it by");
  if (region.has_flag())
    Keys(specimen, "specimen").need({"facet_file"}, key + ".flag needs the mesh's *-data-facets.dat");
  if (const v1::Region::Cylinder& cylinder = region.cylinder(); region.has_cylinder()) {
    const Keys own(cylinder, key + ".cylinder");
    if (point_of(cylinder.from()) == point_of(cylinder.to())) own.refuse("to", "must differ from the first point");
    if (cylinder.inner_diameter() >= cylinder.diameter()) own.refuse("inner_diameter", "must be below the diameter");
  }
  if (!region.has_layers()) return;
  v1::Region::Layers& layers = *region.mutable_layers();
  if (!layers.has_spacing()) layers.set_spacing(2 * layers.thickness());
  if (layers.normal().empty()) append(*layers.mutable_normal(), {unit_vector(2)});
  const Keys own(layers, key + ".layers");
  unit_of(own, "normal", layers.normal());
  if (layers.spacing() <= layers.thickness())
    own.refuse("spacing", "must be above the thickness, since it runs from the start of one layer to that of the next");
}

Interface interface_of(const v1::JobSpec& job, int index) {
  const v1::Interface& given = job.interfaces(index);
  const Keys keys(given, entry_key("interfaces", index));
  for (const char* other : {"point", "normal", "spacing"}) keys.not_both("between", other);
  Interface joint;
  if (given.between().empty()) {
    keys.need({"point", "normal"}, "give a plane by point and normal, or name regions as between");
    const Vec3 normal = unit_of(keys, "normal", given.normal());
    joint.planes = {normal, dot(normal, point_of(given.point())),
                    given.has_spacing() ? std::optional(given.spacing()) : std::nullopt};
    return joint;
  }
  joint.first = region_named(job, keys, "between", given.between(0));
  if (given.between_size() > 1) joint.second = region_named(job, keys, "between", given.between(1));
  if (joint.second == joint.first) keys.refuse("between", "names one region twice; name two, or that one alone");
  return joint;
}

[[noreturn]] void refuse_outside(const std::string& key, const Bounds& specimen) {
  const auto& [low, high] = specimen;
  throw InputError::at_key(key, fmt::format("selects nothing: it lies outside the specimen, which spans [{:g}, {:g}, "
                                            "{:g}] to [{:g}, {:g}, {:g}] mm",
                                            low.x, low.y, low.z, high.x, high.y, high.z));
}

void check_overlap(const Bounds& box, const Bounds& specimen, const std::string& key) {
  for (int axis = 0; axis < 3; ++axis) {
    if (std::min(box.high[axis], specimen.high[axis]) <= std::max(box.low[axis], specimen.low[axis]))
      refuse_outside(key, specimen);
  }
}

void add_cylinder(const v1::Region::Cylinder& given, const Bounds& specimen, const std::string& key, Region& region) {
  const Vec3 from = point_of(given.from());
  const Vec3 to = point_of(given.to());
  const Vec3 axis = normalized(to - from);
  const double outer = given.diameter() / 2;
  Vec3 reach;
  for (int k = 0; k < 3; ++k) reach[k] = outer * std::sqrt(std::max(0.0, 1 - axis[k] * axis[k]));
  check_overlap(bounds_of(std::array{from - reach, from + reach, to - reach, to + reach}), specimen, key);
  region.criteria.emplace_back([=, length = norm(to - from), inner = given.inner_diameter() / 2](const Vec3& point) {
    const double along = dot(point - from, axis);
    const double radius = norm(point - from - along * axis);
    return along >= 0 && along <= length && radius >= inner && radius <= outer;
  });
}

Region region_of(const v1::Region& given, const std::string& key, const std::filesystem::path& inputs,
                 const Bounds& specimen, const std::shared_ptr<const FacetFlags>& flags) {
  Region region{.has_material = given.has_material()};
  if (!given.box().empty()) {
    const Bounds box = box_of(given.box());
    check_overlap(box, specimen, key + ".box");
    region.criteria.emplace_back([=](const Vec3& point) { return distance_to(box, point) == 0; });
  }
  if (given.has_cylinder()) add_cylinder(given.cylinder(), specimen, key + ".cylinder", region);
  if (given.has_layers()) {
    const v1::Region::Layers& layers = given.layers();
    region.criteria.emplace_back([normal = normalized(point_of(layers.normal())), start = layers.start(),
                                  spacing = layers.spacing(), thickness = layers.thickness()](const Vec3& point) {
      const double height = dot(normal, point) - start;
      return height - spacing * std::floor(height / spacing) < thickness;
    });
  }
  if (!given.file().empty()) {
    const auto solid = std::make_shared<const IndexedSurface>(region_surface(given, inputs));
    check_overlap(solid->bounds(), specimen, key + ".file");
    region.criteria.emplace_back([=](const Vec3& point) { return solid->encloses(point); });
  }
  if (given.has_flag()) {
    if (const std::vector<std::uint32_t> values = flags->values(); !std::ranges::binary_search(values, given.flag())) {
      throw InputError::at_key(key + ".flag", fmt::format("selects nothing; the flags in specimen.facet_file are {}",
                                                          fmt::join(values, ", ")));
    }
    region.flag = given.flag();
    region.flags = flags;
  }
  return region;
}

bool misses(const Interface::Planes& planes, const Bounds& box) {
  double reach = 0;
  for (int axis = 0; axis < 3; ++axis) reach += std::abs(planes.normal[axis]) * (box.high - box.low)[axis] / 2;
  return !planes.spacing && std::abs(dot(planes.normal, (box.low + box.high) / 2) - planes.offset) >= reach;
}

}  // namespace

Surface region_surface(const v1::Region& given, const std::filesystem::path& inputs) {
  const std::string& file = given.file();
  return solid_surface(parse_stl(read_input(inputs, file, kMaxStlBytes), file), millimetres_in(given.unit()), file);
}

void resolve_regions(v1::JobSpec& job) {
  std::set<std::string> names = {"rest", "specimen"};
  for (int i = 0; i < job.regions_size(); ++i) {
    v1::Region& region = *job.mutable_regions(i);
    resolve_region(region, entry_key("regions", i), job.specimen());
    if (!region.name().empty() && !names.insert(lower_case(region.name())).second)
      Keys(region, entry_key("regions", i)).refuse("name", "is taken, as are rest and specimen; choose another");
  }
  for (int i = 0; i < job.interfaces_size(); ++i) interface_of(job, i);
  if (!job.specimen().facet_file().empty() && std::ranges::none_of(job.regions(), &v1::Region::has_flag))
    throw InputError::at_key("specimen.facet_file", "would change nothing; add [[regions]] with a flag and a material");
}

int region_named(const v1::JobSpec& job, const Keys& keys, std::string_view key, const std::string& name) {
  if (lower_case(name) == "rest") return kRest;
  std::vector<std::string> names = {"rest"};
  for (int i = 0; i < job.regions_size(); ++i) {
    if (job.regions(i).name().empty()) continue;
    if (lower_case(job.regions(i).name()) == lower_case(name)) return i;
    names.push_back(job.regions(i).name());
  }
  keys.refuse(key, fmt::format("names \"{}\", but the regions are only: {}", name, fmt::join(names, ", ")));
}

MaterialMap build_material_map(const v1::JobSpec& resolved, const std::filesystem::path& inputs, const Bounds& specimen,
                               const Mesostructure* imported) {
  MaterialMap map;
  if (const std::string& file = resolved.specimen().facet_file(); !file.empty() && imported != nullptr)
    map.flags = std::make_shared<const FacetFlags>(inputs, file, *imported);
  for (int i = 0; i < resolved.regions_size(); ++i)
    map.regions.push_back(region_of(resolved.regions(i), entry_key("regions", i), inputs, specimen, map.flags));
  for (int i = 0; i < resolved.interfaces_size(); ++i) {
    const Interface& joint = map.interfaces.emplace_back(interface_of(resolved, i));
    if (joint.planes && misses(*joint.planes, specimen)) refuse_outside(entry_key("interfaces", i), specimen);
  }
  return map;
}

std::optional<std::string> facet_file_warning(const v1::JobSpec& resolved, const std::filesystem::path& inputs) {
  const std::string& file = resolved.specimen().facet_file();
  if (file.empty() || !has_random_field(inputs, file)) return std::nullopt;
  return file +
         ": its last three columns, the preprocessor's random field, are not used; add [random_field] to the job for "
         "one";
}

std::optional<RandomField> random_field_of(const v1::JobSpec& resolved) {
  const v1::RandomField& given = resolved.random_field();
  if (given.variation() == 0) return std::nullopt;
  return RandomField(given.variation(), given.correlation_length(), given.has_seed() ? given.seed() : resolved.seed());
}

void check_coverage(const Model& model, const LineSource& lines, const EdgeMaterials& facets) {
  const MaterialMap& map = model.material_map;
  if (map.is_uniform()) return;
  std::set<std::size_t> empty;
  for (std::size_t index = 1; index < map.material_count(); ++index) {
    if (!map.flags || !facets.has(index)) empty.insert(index);
  }
  const auto note_point = [&](const Vec3& point) {
    std::erase_if(empty, [&](std::size_t index) {
      return index <= map.regions.size() && map.holds(static_cast<int>(index) - 1, point);
    });
  };
  lines([&](const Vec3& from, const Vec3& to) {
    note_point((from + to) / 2);
    if (!empty.empty()) empty.erase(map.material_between(from, to));
  });
  for (const ElasticPart& part : model.bodies.parts) {
    for (std::size_t i = 0; i < part.tets.size() && part.is_of_specimen; ++i)
      note_point(centroid_of(model.bodies.positions, part.tets[i]));
  }
  if (empty.empty()) return;
  const int first = static_cast<int>(*empty.begin()) - 1;
  const int regions = static_cast<int>(map.regions.size());
  if (first < regions) {
    throw InputError::at_key(
        entry_key("regions", first),
        "selects nothing: it misses the specimen, is too thin for the mesh, or is covered by later "
        "regions; move or widen it, or use [[interfaces]] for a joint");
  }
  throw InputError::at_key(entry_key("interfaces", first - regions),
                           "selects no facet: its regions do not touch, its plane misses the part that can crack, or "
                           "a later interface covers it");
}

}  // namespace ldpm
