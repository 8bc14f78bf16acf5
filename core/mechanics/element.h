#pragma once

#include <array>
#include <functional>
#include <memory>
#include <span>

#include "core/base/summary.h"
#include "core/mechanics/age_step.h"
#include "core/mechanics/channel.h"
#include "core/mechanics/energies.h"
#include "core/mechanics/field_sink.h"
#include "core/mechanics/rate_effect.h"

namespace ldpm {

class StateArchive;

// The forces on one body from the motion of another, or from its own, as 6 × 6 by columns. The block of two bodies
// stands for its transpose too.
struct StiffnessBlock {
  std::size_t row_body;
  std::size_t column_body;
  std::array<double, 36> values{};

  double& at(std::size_t row, std::size_t column) { return values[row % 6 + 6 * (column % 6)]; }
};
using StiffnessSink = std::function<void(const StiffnessBlock&)>;

// The moment that the elements move on to.
struct Step {
  double time = 0;      // s; nominal in a quasi-static run
  double duration = 0;  // s; true if there is a rate effect
  std::span<const double> displacements;
  // Over the step, in mm/s. There are none in a run that has no true time.
  std::span<const double> velocities;
  double ramp = 1;  // the share of the AgeStep's creep and swelling that has come about
  RateEffect rate{};
  bool has_finite_rotations = false;  // The nodes' angles are then those of an Orientation.
};

// The end of one AgeStep, and the start of the next.
struct AgeTurn {
  const AgeStep& ended;
  const AgeStep& next;
  std::span<const NodeCast> casts;
  std::span<const double> displacements;
  double linear_strain;  // the elastic shortening up to which the creep of mature concrete is linear
};

// A whole family that puts forces on the nodes, such as all facets, so that no virtual call is in a hot loop. It holds
// their changing state, and refers to the model for the rest. Vectors have an entry for each degree of freedom.
class Element {
 public:
  enum class Stiffness { kInitial, kStiffest };

  virtual ~Element() = default;

  // Adds its internal forces at the end of the step.
  virtual void add_forces(const Step& step, std::span<double> forces) = 0;
  // Whether it needs those of the other elements to be in `forces` already, as friction needs the pressure.
  virtual bool reads_forces() const { return false; }
  // Empty unless the channel is its own.
  virtual std::span<const double> channel(GaugeChannel /*wanted*/) const { return {}; }
  // It changes no force until Step::ramp rises again from 0.
  virtual void age(const AgeTurn& /*turn*/, AgeTally& /*tally*/) {}
  virtual void add_energies(Energies& energies) = 0;
  virtual void transfer(StateArchive& /*archive*/) {}

  // A new element that is linear and undamaged; null if it carries nothing until there is damage.
  virtual std::unique_ptr<Element> linearised(Stiffness which) const = 0;
  // That of the stiffest response. Blocks of the same bodies add up.
  virtual void add_stiffness(const StiffnessSink& sink) const = 0;
  virtual void add_masses(std::span<double> /*masses*/) const {}
  // The share of a motion, at most 1, that it takes before it cracks or yields.
  virtual double elastic_share(std::span<const double> /*displacements*/) const { return 1; }
  // The share of its strength that the most stressed of its brittle parts has reached, until the first of them breaks.
  virtual double brittle_use() const { return 0; }
  // Whether it has bars of which none has yielded. A plateau of the load may then be a failure that is under way.
  virtual bool has_yet_to_yield() const { return false; }

  // Remembers the present as Moment::kPeak.
  virtual void keep_peak() {}
  virtual void write_fields(FieldSink& /*sink*/) {}
  virtual Summary figures() const { return {}; }
};

}  // namespace ldpm
