#pragma once

#include "core/loading/rig/rig.h"

namespace ldpm {

// The first of the spec's stages with an action on the part of this name.
std::optional<std::size_t> first_stage_on(const RigSpec& spec, const std::string& name);

// The release of prestressed bars and the weight, if the job has them, and then those of the spec.
std::vector<Stage> build_stages(const RigSpec& spec, const Rig& rig);

}  // namespace ldpm
