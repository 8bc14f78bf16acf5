#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>

#include "core/mechanics/element.h"
#include "core/solvers/actuators.h"
#include "core/solvers/recorder.h"

namespace ldpm {

// The run cannot go on, but its rows so far hold.
class SolverFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Where a run stands after its last step.
struct Clock {
  std::size_t stage = 0;
  double fraction = 0;  // of the stage
  double time = 0;      // s; nominal unless the run is dynamic or ages
  std::uint64_t steps = 0;
  bool ends_row = false;  // by the solver's own choice
};

// What the driver shares with its solver. The solver works the actuators, and only reads the rest.
struct TestState {
  Clock clock;
  Actuators actuators;
  Row row;  // the last
};

// How far one more step has gone.
struct Increment {
  double fraction = 0;  // of the stage
  bool ends_row = false;
  bool ends_stage = false;
  double time = 0;
};

// The mechanics of a run. It chooses the length of each step, and leaves the stages, the rows and the stops to the
// driver.
class Solver {
 public:
  virtual ~Solver() = default;

  // The actuators have just begun it.
  virtual void begin_stage() = 0;
  // It has no result if the step is to be tried again. Throws SolverFailure.
  virtual std::optional<Increment> advance() = 0;
  // Adds the energies and the error to a row that has its gauges. Throws SolverFailure.
  virtual void complete(Row& row) = 0;
  virtual void end_stage() {}

  // Any but the actuators' loads. Degrees of freedom are in the numbering of the Loading.
  virtual std::span<const double> channel(GaugeChannel wanted) const = 0;

  virtual void transfer(StateArchive& archive) = 0;
  // As for an Element.
  virtual void keep_peak() = 0;
  virtual void write_fields(FieldSink& sink) = 0;
  // For the summary.
  virtual Summary figures() const = 0;
  virtual Notices notices() const { return {}; }
};

}  // namespace ldpm
