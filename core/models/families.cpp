#include "core/models/families.h"

#include <fmt/format.h>
#include <google/protobuf/text_format.h>

#include "common/input_error.h"
#include "common/text.h"
#include "core/models/concrete/concrete_family.h"
#include "core/models/rock/rock_family.h"
#include "core/models/struts/strut_family.h"
#include "core/models/voronoi/voronoi_family.h"
#include "spec/messages.h"

namespace ldpm {
namespace {

std::array<const ModelFamily*, 4> families() {
  return {&concrete_family(), &rock_family(), &strut_family(), &voronoi_family()};
}

}  // namespace

const ModelFamily& family_of(v1::Material::Law law) {
  for (const ModelFamily* family : families()) {
    if (family->law() == law) return *family;
  }
  return concrete_family();
}

v1::JobSpec preset_named(const std::string& name) {
  std::vector<std::string> names;
  for (const ModelFamily* family : families()) {
    for (const Preset& preset : family->presets()) {
      names.emplace_back(preset.name);
      if (lower_case(trimmed(name)) != preset.name) continue;
      v1::JobSpec spec;
      if (!pb::TextFormat::MergeFromString(preset.keys, &spec))
        throw std::logic_error("the preset " + name + " does not fit the schema");
      spec.set_preset(preset.name);
      spec.mutable_material()->set_law(family->law());
      return spec;
    }
  }
  const std::optional<std::string> nearest = nearest_word(name, names);
  throw InputError::at_key(
      "preset", fmt::format("\"{}\" is not known; {}the presets are {}", name,
                            nearest ? "did you mean " + *nearest + "? In full, " : "", fmt::join(names, ", ")));
}

std::optional<std::string> preset_warning(const v1::JobSpec& resolved, const std::filesystem::path& inputs) {
  return class_aggregate_warning(resolved, inputs);
}

}  // namespace ldpm
