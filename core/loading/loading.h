#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

// How a specimen is held, loaded and measured, reduced to linear algebra. Every test is expressed in these terms.
namespace ldpm {

// Each node, and after them each rigid platen, has six degrees of freedom: ux, uy, uz, rx, ry and rz.
using Dof = std::uint32_t;
inline constexpr int kDofsPerBody = 6;
inline constexpr Dof dof_of(std::size_t body, int component) { return kDofsPerBody * body + component; }

struct Term {
  std::uint32_t index;
  double weight;
};

// A sparse vector.
using Pattern = std::vector<Term>;

inline double dot(const Pattern& pattern, std::span<const double> values) {
  double sum = 0;
  for (const Term& term : pattern) sum += term.weight * values[term.index];
  return sum;
}

inline void add_scaled(const Pattern& pattern, double factor, Pattern& sum) {
  for (const Term& term : pattern) sum.push_back({term.index, factor * term.weight});
}

inline Pattern scaled(const Pattern& pattern, double factor) {
  Pattern result;
  add_scaled(pattern, factor, result);
  return result;
}

// The slave follows `weight` times the master. A slave's links lie together and add up; a master is never a slave.
struct Link {
  Dof slave;
  Dof master;
  double weight;
  bool is_tie = false;  // The slave's mass is shared among its masters, and not carried by a rigid body.
};

// The law and defaults of Chrono's LDPM: μ = μd + (μs − μd)·s0/(s0 + s), where s is the slip so far.
struct FrictionLaw {
  double initial = 0.13;    // μs
  double residual = 0.015;  // μd
  double slip = 1.3;        // s0, mm
};

// A node that rubs on a platen.
struct FrictionContact {
  Term pressure;                 // the force with which the platen presses on the node, from the nodal forces
  std::array<Pattern, 2> slide;  // along each tangent, the node's motion (the first term) less the platen's
  FrictionLaw law;
};

// A load L puts the forces L·pattern on the specimen, and works on the displacement pattern·u. Only an actuator with
// one term can be under displacement control.
struct Actuator {
  Pattern pattern;
};

enum class Control { kLoad, kDisplacement };

struct HistoryPoint {
  double fraction;  // of the stage, above 0
  double value;     // the load, or the travel since the stage began
};

// The history starts from where the actuator is, and its last point is at the fraction 1.
struct Action {
  std::size_t actuator;
  Control control;
  std::vector<HistoryPoint> history;
  std::optional<std::size_t> gauge;  // The history is that of this gauge, and the actuator travels as it must.
};

// Ends a stage early, once any of these holds.
struct StopCondition {
  std::optional<double> load_fallen_to;  // as a share of the stage's peak
  std::size_t gauge = 0;
  std::optional<double> above;
  std::optional<double> below;
};

// An actuator with no action holds its load or its position. At first all hold a load of zero.
struct Stage {
  std::vector<Action> actions;
  double duration = 0;  // s; only a dynamic run uses it
  StopCondition until;
};

// A column of the curve.
struct Gauge {
  enum class Source { kDisplacements, kActuatorLoads, kReactions, kSolverCounts };

  std::string column;
  Source source;
  Pattern pattern;
  std::size_t first_stage = 0;  // it reads zero until then, and a motion is measured from there
};

struct Loading {
  std::size_t dof_count = 0;
  std::vector<Dof> supports;
  std::vector<Link> links;
  std::vector<FrictionContact> contacts;
  std::vector<Actuator> actuators;
  std::vector<Stage> stages;
  std::vector<Gauge> gauges;  // starts with the four of MainGauge
};

enum SolverCount : std::uint32_t { kDegreesOfFreedom, kRefinements, kSolverCounts };

enum MainGauge : std::size_t { kDisplacement, kLoad, kStrain, kStress, kMainGauges };

// Replaces each master that is itself a slave by its own masters. No chain may be closed.
void shorten_chains(std::vector<Link>& links);

// Sets the slaves from their masters.
void follow_masters(std::span<const Link> links, std::span<double> displacements);

// Adds the forces on the slaves to their masters.
void load_masters(std::span<const Link> links, std::span<double> forces);

}  // namespace ldpm
