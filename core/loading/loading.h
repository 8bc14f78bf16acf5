#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/elements/contact/bearing.h"
#include "core/elements/contact/restraint.h"
#include "core/elements/contact/striker.h"
#include "core/loading/series.h"
#include "core/mechanics/channel.h"

// How a specimen is held, loaded and measured, reduced to linear algebra. Every test is expressed in these terms.
namespace ldpm {

// A load L puts the forces L·pattern on the specimen, and works on the displacement pattern·u. Only an actuator with
// one term can be under displacement control.
struct Actuator {
  Pattern pattern;
  bool is_strain = false;                // It imposes a strain, and is never let go.
  std::optional<std::size_t> held_from;  // the stage from which it holds its position, with no action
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

// An actuator with no action holds its load or its position. At first all hold a load, or a strain, of zero.
struct Stage {
  // The test itself, the release of prestressed bars, the confinement or shear that a standard test applies first, or
  // the specimen's weight.
  enum class Role { kMain, kPrestress, kPreload, kGravity };

  std::vector<Action> actions;
  double duration = 0;  // s; only a run that is dynamic or ages uses it
  StopCondition until;
  Role role = Role::kMain;

  // The job does not list it, and the test begins after it.
  bool is_implied() const { return role == Role::kPrestress || role == Role::kGravity; }
};

// A column of the curve.
struct Gauge {
  std::string column;
  GaugeChannel channel;
  Pattern pattern;
  std::size_t first_stage = 0;  // it reads zero until then, and a motion is measured from there
  std::vector<Pattern> spans;   // A gauge of crack width has these stretches in place of a pattern.
};

// Platens are numbered in a row.
struct PlatenBodies {
  std::size_t first = 0;
  std::size_t count = 0;
  std::vector<Vec3> centers;
  std::vector<Pattern> levers;  // of each, as in Platen

  bool contains(std::size_t body) const { return body >= first && body < first + count; }
};

// A platen or a support, with the nodes that it holds.
struct Fixture {
  std::string label;  // for messages
  std::vector<std::uint32_t> nodes;
};

inline constexpr double kSecondsPerDay = 86400;

// The air at a part of the surface. Times are in days since the test began.
struct Climate {
  Series humidity;            // as a fraction; empty where the surface is sealed
  Series temperature;         // °C; empty where it is insulated
  double heat_transfer = 10;  // W/(m²·K)
  double from = 0;
  double until = HUGE_VAL;

  bool operator==(const Climate&) const = default;
};

struct Exposure {
  Climate climate;
  Pattern areas;  // by node, mm²
};

// Each is a coefficient for a degree of freedom, N·s/mm, or an area that the impedance of a wave turns into one.
struct Dashpots {
  Pattern fixed;
  Pattern pressure_areas;
  Pattern shear_areas;
};

// Bodies are registered in this order: those of the specimen and its elements, the platens, one for each imposed
// strain, the nodes of the platens' plates, and the strikers.
struct Loading {
  std::size_t dof_count = 0;
  PlatenBodies platens;
  std::vector<Dof> imposed_strains;  // the size of each
  std::size_t first_plate_node = 0;
  std::vector<Fixture> fixtures;
  std::vector<Dof> supports;
  std::vector<Link> links;
  std::vector<FrictionContact> contacts;
  std::vector<Bearing> bearings;
  std::optional<Restraint> restraint;
  std::vector<Exposure> exposures;
  std::vector<Striker> strikers;
  Dashpots dashpots;
  Pattern velocities;  // at the start, in mm/s and rad/s
  std::vector<Actuator> actuators;
  std::vector<Stage> stages;
  std::vector<Gauge> gauges;  // starts with the four of MainGauge
  std::size_t lead = 0;       // the actuator that those follow, unless the test says otherwise

  std::size_t add_body() { return std::exchange(dof_count, dof_count + kDofsPerBody) / kDofsPerBody; }
  // The index of the stage that the job counts as its first.
  std::size_t first_given_stage() const { return std::ranges::count_if(stages, &Stage::is_implied); }
};

enum MainGauge : std::size_t { kDisplacement, kLoad, kStrain, kStress, kMainGauges };

}  // namespace ldpm
