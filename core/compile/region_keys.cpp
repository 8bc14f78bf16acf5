#include <fmt/format.h>
#include <algorithm>
#include <set>

#include "common/text.h"
#include "core/compile/tables.h"
#include "core/geometry/import/facet_flags.h"
#include "core/geometry/import/stl.h"

namespace ldpm {
namespace {

void resolve_region(v1::Region& region, const std::string& key, const v1::Specimen& specimen) {
  const Keys keys(region, key);
  if (!region.has_cylinder() && region.file().empty() && !region.has_layers() && !region.has_flag())
    keys.need({"box"}, "say where the region lies, by box, cylinder, file, layers or flag");
  if (region.name().empty() && !region.has_age() && !region.inert())
    keys.need({"material"}, "give the keys that differ there, or a name to refer to it by");
  if (region.has_flag())
    Keys(specimen, "specimen").need({"facet_file"}, key + ".flag needs the mesh's *-data-facets.dat");
  if (region.has_cylinder()) tube_of(region.cylinder(), key + ".cylinder");
  if (!region.has_layers()) return;
  v1::Region::Layers& layers = *region.mutable_layers();
  if (!layers.has_spacing()) layers.set_spacing(2 * layers.thickness());
  for (int axis = layers.normal_size(); axis < 3; ++axis) layers.add_normal(unit_vector(2)[axis]);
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

RegionSpec region_spec(const v1::Region& given, const Key& key, const std::filesystem::path& inputs) {
  RegionSpec region{key, given.name(), given.has_material(), box_in(given.box())};
  if (given.has_cylinder()) region.cylinder = tube_of(given.cylinder(), key.child("cylinder").path);
  if (const v1::Region::Layers& layers = given.layers(); given.has_layers())
    region.layers = {normalized(point_of(layers.normal())), layers.start(), layers.spacing(), layers.thickness()};
  if (const std::string& file = given.file(); !file.empty())
    region.solid =
        solid_surface(parse_stl(read_input(inputs, file, kMaxStlBytes), file), millimetres_in(given.unit()), file);
  region.flag = given_or_none(given.has_flag(), given.flag());
  return region;
}

}  // namespace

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

LayoutSpec compile_layout(const v1::JobSpec& resolved, const std::filesystem::path& inputs,
                          const Mesostructure& imported, Notices& notices) {
  LayoutSpec layout;
  if (const std::string& file = resolved.specimen().facet_file(); !file.empty()) {
    layout.flags = std::make_shared<const FacetFlags>(inputs, file, imported);
    if (has_random_field(inputs, file)) {
      notices.push_back({"mesh-feature-unused", "specimen.facet_file",
                         file + ": its last three columns, the preprocessor's random field, are not used; add "
                                "[random_field] to the job for one"});
    }
  }
  for (int i = 0; i < resolved.regions_size(); ++i)
    layout.regions.push_back(region_spec(resolved.regions(i), {entry_key("regions", i)}, inputs));
  for (int i = 0; i < resolved.interfaces_size(); ++i) {
    const auto& between = resolved.interfaces(i).between();
    layout.interfaces.push_back(
        {{entry_key("interfaces", i)}, interface_of(resolved, i), {between.begin(), between.end()}});
  }
  if (const v1::RandomField& field = resolved.random_field(); field.variation() > 0)
    layout.random_field.emplace(field.variation(), field.correlation_length(),
                                field.has_seed() ? field.seed() : resolved.seed());
  return layout;
}

}  // namespace ldpm
