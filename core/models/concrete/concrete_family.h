#pragma once

#include "core/models/model_family.h"

namespace ldpm {

const ModelFamily& concrete_family();

// If the job uses a strength class as it was fitted, but with another size of aggregate.
std::optional<std::string> class_aggregate_warning(const v1::JobSpec& resolved, const std::filesystem::path& inputs);

}  // namespace ldpm
