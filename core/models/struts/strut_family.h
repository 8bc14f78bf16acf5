#pragma once

#include "core/models/model_family.h"

namespace ldpm {

const ModelFamily& strut_family();

}  // namespace ldpm
