#pragma once

#include <map>
#include <set>
#include <string>
#include <variant>

#include "core/loading/rig/platens.h"
#include "core/loading/specimen/surface_patch.h"

namespace ldpm {

// Something named that a stage can act on, or a gauge can read, along one direction.
struct LoadPoint {
  enum class Kind { kSupport, kPlaten, kForce, kPressure, kStrain, kStriker };

  Kind kind;
  Vec3 direction;
  Pattern motion;       // of a pressure, the mean over its area
  Pattern jack_travel;  // of a platen
  Gauge load;           // of a pressure, the pressure
  double area = 0;      // of a pressure, mm²
  // The actuator, if there is one, is positive along `sign` times the direction.
  std::size_t actuator = 0;
  double sign = 1;
};

// Builds the supports, platens, forces, pressures and imposed strains of a test into a Loading, and finds them
// by name.
class Rig {
 public:
  // The plates of deformable platens are added to `bodies`.
  Rig(const RigSpec& spec, const Specimen& specimen, ElasticBodies& bodies, Loading& loading);

  // The name stands at the key `own` of `table`. With no component, it is the thing's own direction.
  LoadPoint point(const Key& table, const char* own, const std::string& name, std::optional<int> component = {}) const;
  // The selection stands at the key "on" of `table`.
  std::vector<NodeIndex> nodes(const Selection& wanted, const Key& table) const;
  std::optional<std::size_t> prestress_actuator() const { return prestress_actuator_; }
  // A force whose load is `weight()` once all of the weight acts.
  const std::optional<LoadPoint>& gravity() const { return gravity_; }
  // Of a test with no action at all: its first striker, or else a force that is never applied, and whose motion is the
  // loss of height.
  const std::optional<LoadPoint>& idle_lead() const { return idle_lead_; }
  const Loading& loading() const { return loading_; }
  double weight() const { return weight_; }
  const Specimen& specimen() const { return specimen_; }

 private:
  struct Support {
    std::vector<Dof> dofs;
  };

  // As `nodes`, but an area of the surface.
  std::vector<FacePiece> patch_of(const Selection& wanted, const Key& table) const;
  void claim_name(const Key& table, const std::string& name, std::variant<Support, std::size_t, LoadPoint> thing);
  void add_platens(const RigSpec& spec);
  void tie_platen(const PlatenSpec& given, Platen& platen);
  void add_bearings(const RigSpec& spec);
  void add_plates(const RigSpec& spec);
  void add_ties();
  void add_levers(const RigSpec& spec, std::set<Dof>& loose);
  void add_platen_actuators(const RigSpec& spec, std::set<Dof>& loose);
  void add_supports(const RigSpec& spec);
  void add_forces(const RigSpec& spec);
  void add_gravity(const RigSpec& spec);
  void add_pressures(const RigSpec& spec);
  void add_surroundings(const RigSpec& spec);
  void add_strikers(const RigSpec& spec);
  void add_dashpots(const RigSpec& spec);
  void launch(const RigSpec& spec);
  void register_strains(const RigSpec& spec);
  LoadPoint add_actuator(LoadPoint point, Actuator actuator);
  const Platen* platen_named(const std::string& name) const;
  LoadPoint platen_point(const Platen& platen, std::optional<int> wanted) const;

  const Specimen& specimen_;
  ElasticBodies& bodies_;
  Loading& loading_;
  std::vector<Platen> platens_;
  std::optional<std::size_t> prestress_actuator_;
  std::optional<LoadPoint> gravity_;
  std::optional<LoadPoint> idle_lead_;
  double weight_ = 0;  // N
  std::map<Dof, std::size_t> platen_actuators_;
  std::map<Dof, std::pair<std::size_t, double>> followers_;  // of levers: the leading platen and the ratio
  std::map<std::string, std::variant<Support, std::size_t, LoadPoint>> named_;  // an index stands for a platen
};

}  // namespace ldpm
