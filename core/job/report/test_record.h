#pragma once

#include <span>

#include "core/loading/specimen/specimen.h"
#include "core/solvers/recorder.h"

namespace ldpm {

// A test as far as it has run.
struct TestRecord {
  const Specimen& specimen;
  const Loading& loading;
  std::span<const Row> rows;
  std::size_t peak_row;
  std::span<const double> displacements;  // at the last row
};

}  // namespace ldpm
