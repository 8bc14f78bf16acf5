#pragma once

#include "core/models/model_family.h"

namespace ldpm {

const ModelFamily& concrete_family();

}  // namespace ldpm
