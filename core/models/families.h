#pragma once

#include "core/models/model_family.h"

namespace ldpm {

// Concrete if the law is not given.
const ModelFamily& family_of(v1::Material::Law law);

// A job that holds only the preset's name and keys. Throws InputError if there is none of that name.
v1::JobSpec preset_named(const std::string& name);

// If the job takes its strength from a preset that was fitted with another aggregate.
std::optional<std::string> preset_warning(const v1::JobSpec& resolved, const std::filesystem::path& inputs);

}  // namespace ldpm
