#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>

#include "core/base/summary.h"
#include "core/mechanics/element.h"
#include "core/solvers/recorder.h"

namespace ldpm {

// The run cannot go on, but its rows so far hold.
class SolverFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Solver {
 public:
  virtual ~Solver() = default;

  // Returns whether the step completed a row. Throws SolverFailure.
  virtual bool step() = 0;

  virtual bool finished() const = 0;
  virtual const Row& row() const = 0;
  virtual std::uint64_t steps() const = 0;
  // Of the whole loading, from 0 to 1.
  virtual double progress() const = 0;
  // In the numbering of the Loading.
  virtual std::span<const double> displacements() const = 0;

  virtual void transfer(StateArchive& archive) = 0;
  // As for an Element.
  virtual void keep_peak() = 0;
  virtual void write_fields(FieldSink& sink) = 0;
  // For the summary.
  virtual Summary figures() const = 0;
  virtual std::vector<std::string> warnings() const { return {}; }
};

}  // namespace ldpm
