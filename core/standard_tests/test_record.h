#pragma once

#include <span>

#include "common/results/columns.h"
#include "core/base/summary.h"
#include "core/solvers/recorder.h"
#include "core/standard_tests/test_spec.h"

namespace ldpm {

// The rows of a test as far as it has run. The rules that need no more than these can be tried on made-up ones.
struct Curve {
  const Loading& loading;
  std::span<const Row> rows;
  std::size_t peak_row;

  const std::vector<double>& peak() const { return rows[peak_row].gauges; }
  // The index of its gauge, if the test has it.
  std::optional<std::size_t> find(Column column) const;
  // Of a gauge that it has.
  double reading(Column column, const Row& row) const { return row.gauges[find(column).value()]; }
};

struct DatasheetFacts {
  double cylinder_strength = 0;  // MPa
  bool gives_cube = false;
  bool gives_tension = false;  // direct or by splitting
};

// What a test's figures and doubts need to know of the material.
struct MaterialFacts {
  bool is_elastic = false;
  bool lists_fibres = false;
  bool has_fibres = false;     // Their dose is not nil.
  double crushing_stress = 0;  // σc0, MPa
  bool loses_cohesion = false;
  bool has_bars = false;
  std::optional<DatasheetFacts> datasheet;
  bool has_yielded = false;  // One of its bars has, in this run.
  bool is_concrete = false;
};

struct TestRecord {
  const TestSpec& test;
  const Specimen& specimen;
  Curve curve;
  std::span<const double> displacements;  // at the last row
  MaterialFacts material;
};

// What a lab would report for this kind of test, and the doubts about its strength.
struct LabReport {
  Summary figures;
  Notices doubts;
  std::optional<Notice> why_no_figures;
};
LabReport lab_report(const TestRecord& record);

}  // namespace ldpm
