#pragma once

#include "core/models/model_family.h"

namespace ldpm {

const ModelFamily& voronoi_family();

}  // namespace ldpm
