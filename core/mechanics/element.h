#pragma once

#include <memory>
#include <span>

#include "core/mechanics/energies.h"
#include "core/mechanics/field_sink.h"

namespace ldpm {

class StateArchive;

// A whole family that puts forces on the nodes, such as all facets, so that no virtual call is in a hot loop. It holds
// their changing state, and refers to the model for the rest. Vectors have an entry for each degree of freedom.
class Element {
 public:
  enum class Stiffness { kInitial, kStiffest };

  virtual ~Element() = default;

  // Moves on to `displacements`, and adds the internal forces. Those of the elements before it are already there.
  virtual void add_forces(std::span<const double> displacements, std::span<double> forces) = 0;
  virtual void add_energies(Energies& energies) = 0;
  virtual void transfer(StateArchive& /*archive*/) {}

  // A new element that is linear and undamaged; null if it has no stiffness of its own.
  virtual std::unique_ptr<Element> linearised(Stiffness /*which*/) const { return nullptr; }
  // Of the stiffest response.
  virtual void add_diagonal(std::span<double> /*diagonal*/) const {}
  virtual void add_masses(std::span<double> /*masses*/) const {}
  virtual double mass() const { return 0; }
  // The share of a motion, at most 1, that it takes before it cracks or yields.
  virtual double elastic_share(std::span<const double> /*displacements*/) const { return 1; }

  // Remembers the present as Moment::kPeak.
  virtual void keep_peak() {}
  virtual void write_fields(FieldSink& /*sink*/) {}
};

}  // namespace ldpm
