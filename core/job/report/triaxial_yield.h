#pragma once

#include <span>

#include "core/base/summary.h"
#include "core/solvers/recorder.h"

namespace ldpm {

// The yield point of a standard triaxial test, and the direction of plastic flow just after it. Empty, or without the
// latter, if the curve does not reach that far.
Summary yield_figures(const Loading& loading, std::span<const Row> rows);

}  // namespace ldpm
