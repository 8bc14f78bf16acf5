#pragma once

#include <cstdint>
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

// The slave follows `weight` times the master. A slave's links lie together and add up; a master is never a slave.
struct Link {
  Dof slave;
  Dof master;
  double weight;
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
};

// An actuator with no action holds its load or its position. At first all hold a load of zero.
struct Stage {
  std::vector<Action> actions;
};

// A column of the curve.
struct Gauge {
  enum class Source { kDisplacements, kActuatorLoads };

  std::string column;
  Source source;
  Pattern pattern;
};

struct Loading {
  std::size_t dof_count = 0;
  std::vector<Dof> supports;
  std::vector<Link> links;
  std::vector<Actuator> actuators;
  std::vector<Stage> stages;
  std::vector<Gauge> gauges;  // starts with the four of MainGauge
};

enum MainGauge : std::size_t { kDisplacement, kLoad, kStrain, kStress, kMainGauges };

// Sets the slaves from their masters.
void follow_masters(std::span<const Link> links, std::span<double> displacements);

// Adds the forces on the slaves to their masters.
void load_masters(std::span<const Link> links, std::span<double> forces);

}  // namespace ldpm
