#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/loading/specimen/specimen.h"
#include "core/solvers/recorder.h"
#include "spec/messages.h"

// Where the figures of a test are not what their names promise.
namespace ldpm {

struct TestRecord {
  const Specimen& specimen;
  const Loading& loading;
  std::span<const Row> rows;
  std::size_t peak_row;
  std::span<const double> displacements;  // at the last row
};

// For a test that reports a strength.
std::vector<std::string> strength_warnings(const v1::JobSpec& job, const TestRecord& record);

// Load over area is a stress only in a bar that is loaded over both its ends, unless a gauge defines another.
bool defines_stress(const v1::JobSpec& job, const Specimen& specimen, const Loading& loading);

// Whether the main columns are a turn and a moment.
bool is_led_by_a_turn(const Loading& loading);

}  // namespace ldpm
