#pragma once

#include "core/loading/rig_spec.h"

namespace ldpm {

// The index of the kind with this name, which stands at `key`. Throws InputError.
std::size_t bar_named(const Key& key, const std::string& name, std::span<const BarKind> kinds);

// A bar's force, strain or slip.
Gauge bar_gauge(const GaugeSpec& given, const BarMesh& mesh);

}  // namespace ldpm
