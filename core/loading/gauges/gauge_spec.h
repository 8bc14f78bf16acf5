#pragma once

#include "core/loading/rig/rig.h"

namespace ldpm {

// The four main columns, which follow the first action of the last stage, and then the test's own gauges.
std::vector<Gauge> build_gauges(const v1::Test& test, const Rig& rig);

// The index among those of the gauge with this name.
std::optional<std::size_t> gauge_index(const v1::Test& test, const std::string& name);

}  // namespace ldpm
