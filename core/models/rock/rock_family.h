#pragma once

#include "core/laws/rock/rock.h"
#include "core/models/model_family.h"

namespace ldpm {

RockParameters rock_parameters(const v1::Material& resolved);

const ModelFamily& rock_family();

}  // namespace ldpm
